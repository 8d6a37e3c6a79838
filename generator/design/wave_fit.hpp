// The wave error of a family of operators with diagonal norms.
#pragma once

#include "byparts/core/wave.hpp"
#include "byparts/generator/design/family_model.hpp"

namespace byparts::exact {

class WaveFit {
  public:
    explicit WaveFit(const FamilyModel& model);

    [[nodiscard]] double size(const VectorXd& point) const { return at(point).wave_error(); }

    /// Gauss-Newton steps. Each solves a convex problem within the inequalities, so any part of a step stays
    /// there.
    [[nodiscard]] VectorXd lowered(const std::vector<MatrixInequality>& inequalities, VectorXd point) const;

  private:
    [[nodiscard]] WaveProblem at(const VectorXd& point) const;

    /// The errors at all nodes and their derivatives, with each wave scaled to size 1.
    [[nodiscard]] std::pair<VectorXd, MatrixXd> linearised(const VectorXd& point) const;

    WaveProblem start_;
    std::vector<WaveProblem> slopes_;
};

}  // namespace byparts::exact
