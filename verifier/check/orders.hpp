// The orders that a table has: exactly, or for enclosures as far as no single condition excludes them.
#pragma once

#include "byparts/verifier/check/conditions.hpp"

namespace byparts::exact {

struct Quadrature {
    int order = 0;
    Rational error_constant;
};

/// `expected` only sizes the first attempt. The result is at most `most`.
template <class Number>
Quadrature measure_quadrature(const Coefficients<Number>& table, int expected, int most);

/// The order of the interior stencil, and of the interior rows that meet uneven nodes.
/// A stencil that fails on constants has order -1 (-2 in a second derivative).
template <class Number>
int measure_interior(const Coefficients<Number>& table, int most);

/// The order of each boundary row; for an upwind pair, those of D_plus and then those of D_minus.
template <class Number>
std::vector<int> measure_rows(const Coefficients<Number>& table, int expected, int most);

/// The highest boundary order, up to `most`, of an operator with this norm and the central stencil of
/// `order`.
template <class Number>
int measure_norm(const Coefficients<Number>& table, int order, int most);

}  // namespace byparts::exact
