// H and Q together: the least boundary error under a bound on the operator norm, or the least such bound.
#pragma once

#include "byparts/generator/operators/radius_model.hpp"

namespace byparts::exact {

class JointSearch {
  public:
    JointSearch(const ClosureSystem& system, AffineFamily family) : model_(system, std::move(family)) {}

    [[nodiscard]] int grid_nodes() const { return model_.grid_nodes(); }

    /// False when no closure can help, since the interior rows alone have a larger norm.
    [[nodiscard]] bool interior_allows(double rho) const { return model_.norm_below(rho).has_value(); }

    /// Whether a member with an operator norm below rho was found.
    [[nodiscard]] bool reaches(double rho) const { return well_inside(rho).has_value(); }

    /// A short decimal within about 0.02% of the least operator norm.
    [[nodiscard]] std::optional<Rational> least_radius() const;

    /// A member with short parameters, whose norm is below rho and whose leading error is within 0.4% of the
    /// least, or negligible. Among those the error on a travelling wave decides, which has all later terms in
    /// it.
    [[nodiscard]] std::optional<RationalVector> least_error(double rho) const;

  private:
    struct Inside {
        VectorXd coordinates;
        double margin = 0;  ///< The least eigenvalue of the inequalities there.
    };

    [[nodiscard]] std::optional<Inside> well_inside(double rho) const;
    [[nodiscard]] VectorXd lower_leading_error(std::vector<MatrixInequality> inequalities,
                                               const VectorXd& start) const;

    RadiusModel model_;
};

}  // namespace byparts::exact
