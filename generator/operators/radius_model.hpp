// The operator norm and the boundary error of a family of closures, as matrix inequalities.
#pragma once

#include "byparts/generator/operators/chart.hpp"
#include "byparts/generator/operators/semidefinite.hpp"

namespace byparts::exact {

/// Everything is a function of the `forms` of a chart: the entries of H and Q, and the errors of the rows.
class RadiusModel {
  public:
    RadiusModel(const ClosureSystem& system, AffineFamily family);

    [[nodiscard]] const Chart& chart() const { return chart_; }
    [[nodiscard]] int grid_nodes() const { return grid_nodes_; }

    /// Two inequalities of size 2 width that hold exactly when the operator norm is below rho.
    /// Nothing if the interior rows alone exceed it.
    [[nodiscard]] std::optional<std::vector<MatrixInequality>> norm_below(double rho) const;

    /// [[H, H e], [e^T H, 0]]. With t in the corner it holds when e^T H e < t.
    [[nodiscard]] MatrixInequality error_below() const;

    /// H.
    [[nodiscard]] MatrixInequality norm_positive() const;

    /// e^T H e; infinite unless H is positive definite.
    [[nodiscard]] double squared_error(const VectorXd& coordinates) const;

    /// The chart's coordinates of a member.
    [[nodiscard]] VectorXd coordinates(const VectorXd& forms) const {
        return chart_.axes().transpose() * (forms - chart_.centre());
    }

    [[nodiscard]] VectorXd forms(const VectorXd& coordinates) const {
        return chart_.centre() + chart_.axes() * coordinates;
    }

    /// The corner of H, or the skew part of that of Q. It is linear in the forms.
    [[nodiscard]] MatrixXd corner(const VectorXd& forms, Field field) const;

    /// Q on a grid, without its two corners.
    [[nodiscard]] MatrixXd outside(int nodes) const;

    /// A member, for what all have in common.
    [[nodiscard]] const Table& shape() const { return shape_; }

  private:
    /// An inequality from a linear function of the forms.
    [[nodiscard]] MatrixInequality inequality(const std::function<MatrixXd(const VectorXd&)>& linear) const;

    Table shape_;
    int width_;
    int grid_nodes_;
    std::vector<Place> entries_;
    Chart chart_;
    MatrixXd outside_;
};

}  // namespace byparts::exact
