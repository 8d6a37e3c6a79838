// The error that an operator's closures cause in a real run: u_t + u_x = 0, with a penalty at the inflow.
// It differs from the boundary error in what it weighs. A sawtooth reflected at the outflow fills the whole
// grid, and an error counts in full at a node whose weight is tiny.
#pragma once

#include "byparts/generator/operators/radius_model.hpp"

namespace byparts::exact {

/// For two harmonic waves, a long one and a short one. Arguments are coordinates of the model's chart.
class WaveError {
  public:
    explicit WaveError(const RadiusModel& model);

    /// The geometric mean of the two errors' sizes.
    [[nodiscard]] double size(const VectorXd& coordinates) const;

    /// The errors at all nodes and their derivatives, with each wave scaled to size 1.
    [[nodiscard]] std::pair<VectorXd, MatrixXd> linearised(const VectorXd& coordinates) const;

  private:
    /// Complex vectors are the real part above the imaginary.
    struct Wave {
        double frequency = 0;
        VectorXd values;
    };

    /// What the corners add to Q - i frequency H. It is linear in the forms.
    [[nodiscard]] MatrixXd corners(const VectorXd& forms, double frequency) const;

    /// The error and, if asked, its derivatives as further columns.
    [[nodiscard]] MatrixXd response(const Wave& wave, const VectorXd& coordinates, bool with_slopes) const;

    const RadiusModel& model_;
    int nodes_;
    MatrixXd fixed_;  // Q without the skew corners
    std::vector<Wave> waves_;
};

}  // namespace byparts::exact
