// The right sides of the Euler-Maclaurin conditions, written for the corrections c = w - 1.
// In that form they do not depend on the width.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// B_0 to B_(count-1), with B_1 = -1/2.
RationalVector bernoulli_numbers(int count);

/// The sum_v c_v x_v^k, for k <= order - 2, that give a rule its order (Theorem 1). `nodes` is as in a table.
RationalVector rule_moments(const RationalVector& nodes, int order);

/// The same for a diagonal norm, for k < 2 boundary_order <= order (Proposition 2).
RationalVector norm_moments(const RationalVector& nodes, int order, int boundary_order);

struct QuadratureError {
    int order = 0;
    Rational constant;
};

/// The first term of the error of a table's quadrature or, for a rounded table, the term of a known order.
QuadratureError quadrature_error(const Table& table, std::optional<int> order);

}  // namespace byparts::exact
