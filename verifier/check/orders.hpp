// The orders that a table has: exactly, or for enclosures as far as no single condition excludes them.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

struct Quadrature {
    int order = 0;
    Rational error_constant;
};

/// `expected` only sizes the first attempt. The result is at most `most`.
template <class Number>
Quadrature measure_quadrature(const Check<Number>& c, int expected, int most);

/// The least order, up to `most`, of the rows past the boundary rows. One that fails on constants has order
/// -1 in a first derivative, and -2 in a second.
template <class Number>
int measure_interior(const Check<Number>& c, int most, std::optional<Field> only = {});

/// The order of each boundary row, one operator after the other. A compatible derivative counts only if it
/// is asked for.
template <class Number>
std::vector<int> measure_rows(const Check<Number>& c, int expected, int most, std::optional<Field> only = {});

/// The degree up to which the first stencil at the boundary is exact.
template <class Number>
int measure_boundary_derivative(const Check<Number>& c);

/// The highest boundary order, up to `most`, of an operator with this norm and the central stencil of the
/// claim.
template <class Number>
int measure_norm(const Check<Number>& c, int most);

}  // namespace byparts::exact
