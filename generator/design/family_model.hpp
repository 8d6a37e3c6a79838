// A family of tables in double precision, as matrix inequalities.
#pragma once

#include "byparts/generator/design/design.hpp"
#include "byparts/generator/operators/semidefinite.hpp"

namespace byparts::exact {

/// Everything is a function of the family's parameters, counted from a start at which its weights are 1.
class FamilyModel {
  public:
    FamilyModel(Design design, AffineFamily family);

    [[nodiscard]] const Design& design() const { return design_; }
    [[nodiscard]] int parameter_count() const { return length(family_.free); }

    /// The table at the start, and one step along each parameter.
    [[nodiscard]] const std::vector<TableFields<double>>& members() const { return members_; }

    [[nodiscard]] MatrixInequality inequality(const MatrixOf& matrix) const;

    /// The diagonals of all norms, as one matrix.
    [[nodiscard]] MatrixInequality weights() const;

    /// They hold if the operator norm is below rho. Nothing if the interior alone exceeds it.
    [[nodiscard]] std::optional<std::vector<MatrixInequality>> norm_below(double rho) const;

    /// The operator norm of the interior stencil.
    [[nodiscard]] double interior_norm() const;

    /// [[H, H e], [e^T H, 0]] for the errors e of each operator on the first few degrees, scaled as a long
    /// wave would weigh them. With t in its corner, each holds when e^T H e < t.
    [[nodiscard]] std::vector<MatrixInequality> errors() const;

    /// Short decimals within `window` of a point, and the point that they are.
    [[nodiscard]] std::pair<RationalVector, VectorXd> rounded(const VectorXd& point, double window) const;

    [[nodiscard]] Table table(const RationalVector& parameters) const;
    [[nodiscard]] std::vector<Pin> pins(const RationalVector& parameters) const;

  private:
    Design design_;
    AffineFamily family_;
    RationalVector start_;
    std::vector<TableFields<double>> members_;
};

}  // namespace byparts::exact
