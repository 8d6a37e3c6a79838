// Polynomials as their coefficients, from the constant term up.
#pragma once

#include "byparts/core/rational.hpp"

namespace byparts::exact {

using Polynomial = RationalVector;

/// The values at all nodes, over one denominator.
RationalVector evaluate(const Polynomial& p, const RationalVector& nodes);
Rational evaluate(const Polynomial& p, const Rational& x);

Polynomial differentiate(const Polynomial& p);
Polynomial multiply(const Polynomial& a, const Polynomial& b);

/// The product of x - root.
Polynomial with_roots(const RationalVector& roots);

/// The positive multiple whose coefficients are coprime integers.
Polynomial primitive_part(const Polynomial& p);

struct Division {
    Polynomial quotient;
    Polynomial remainder;  ///< Without leading zeros, so empty when the division is exact.
};

Division divide(Polynomial dividend, const Polynomial& divisor);

/// A real root in (low, high], or at low = high.
struct Root {
    Rational low;
    Rational high;
};

/// The distinct real roots of p != 0, ascending, by Sturm's theorem. Rational roots are found exactly,
/// the others to 1e-20 or better.
std::vector<Root> real_roots(const Polynomial& p);

/// The weights of highest order on these points, for a derivative at 0.
RationalVector lagrange_weights(const RationalVector& points, int derivative);

/// `count` points from `first` on, a unit apart.
RationalVector unit_points(const Rational& first, int count);

}  // namespace byparts::exact
