// The three convergence experiments of Hicken and Zingg, one on a singular integrand, and one on waves.
#pragma once

#include "byparts/integration/schemes.hpp"

namespace byparts::integration {

enum class Experiment { quadrature, curvilinear, divergence, singular, operators };

/// The Jacobian comes from one table and the norm from another; for summation by parts they are the same. In
/// the singular experiment the first is the rule at the singular point, and the second that at the other end.
struct Contestant {
    std::string name;
    Verified jacobian;
    std::optional<Verified> norm;
};

struct Convergence {
    std::string name;
    std::vector<int> intervals;  ///< Those of the request that the table fits.
    std::vector<double> errors;  ///< exact - computed
    std::vector<double> work;    ///< For operators: nodes times steps.

    /// From each grid to the next: the exponent of the spacing.
    [[nodiscard]] std::vector<double> rates() const;
};

/// With 113 bits, or else in double precision. Throws InputError for a table that cannot do the experiment.
std::vector<Convergence> run_experiment(Experiment experiment, const std::vector<Contestant>& contestants,
                                        const std::vector<int>& intervals, bool extended);

/// The point (xi, eta) of the unit square in the curvilinear domain, which hyperbolas bound.
std::pair<double, double> domain_point(double xi, double eta);

}  // namespace byparts::integration
