// The operator norm and the boundary errors of a family of closures, as matrix inequalities.
#pragma once

#include "byparts/generator/operators/chart.hpp"
#include "byparts/generator/operators/semidefinite.hpp"

namespace byparts::exact {

/// Everything is a function of the `forms` of a chart: the entries of H and Q, and the errors of the rows.
class RadiusModel {
  public:
    /// The leading term of the boundary error, and the next two.
    static constexpr int error_terms = 3;

    RadiusModel(const ClosureSystem& system, AffineFamily family);

    [[nodiscard]] const Chart& chart() const { return chart_; }
    [[nodiscard]] int grid_nodes() const { return grid_nodes_; }

    /// Two inequalities of size 2 width that hold exactly when the operator norm is below rho.
    /// Nothing if the interior rows alone exceed it.
    [[nodiscard]] std::optional<std::vector<MatrixInequality>> norm_below(double rho) const;

    /// [[H, H e], [e^T H, 0]] for a term of the error. With t in the corner it holds when e^T H e < t.
    [[nodiscard]] MatrixInequality error_below(int term) const;

    /// e^T H e; infinite unless H is positive definite.
    [[nodiscard]] double squared_error(const VectorXd& forms, int term) const;

    /// The chart's coordinates of a member.
    [[nodiscard]] VectorXd coordinates(const VectorXd& forms) const {
        return chart_.axes().transpose() * (forms - chart_.centre());
    }

  private:
    [[nodiscard]] MatrixXd corner(const VectorXd& forms, Field field) const;
    [[nodiscard]] VectorXd errors(const VectorXd& forms, int term) const;

    /// An inequality from a linear function of the forms.
    [[nodiscard]] MatrixInequality inequality(const std::function<MatrixXd(const VectorXd&)>& linear) const;

    int width_;
    int grid_nodes_;
    std::vector<Place> entries_;
    Chart chart_;
    MatrixXd outside_;  // Q on the grid, without its two corners
};

}  // namespace byparts::exact
