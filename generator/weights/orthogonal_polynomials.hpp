// Polynomials that are orthogonal over a set of nodes, in integers, and the least-squares weights that they
// give.
#pragma once

#include <functional>

#include "byparts/generator/weights/vandermonde.hpp"

namespace byparts::exact {

struct OrthogonalPolynomial {
    IntegerVector values;  ///< At every node.
    Integer square_sum;    ///< Over the support.
    Rational moment;       ///< What the system requires of sum_v c_v values[v].
};

/// Visits one polynomial for each moment, by Stieltjes' recurrence. The support needs as many nodes.
void for_each_orthogonal_polynomial(const MomentSystem& system, const std::vector<bool>& support,
                                    const std::function<void(const OrthogonalPolynomial&)>& visit);

/// The solution on the support with the least sum of squares. It is a polynomial, and is given at every node.
RationalVector least_squares_polynomial(const MomentSystem& system, const std::vector<bool>& support);

}  // namespace byparts::exact
