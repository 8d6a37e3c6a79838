#pragma once

#include "byparts/core/rational.hpp"

namespace byparts::exact {

/// The weights of highest order on these points, for a derivative at 0.
RationalVector lagrange_weights(const RationalVector& points, int derivative);

/// `count` points from `first` on, a unit apart.
RationalVector unit_points(const Rational& first, int count);

/// Row j annihilates the polynomials below a degree on the nodes from j on. On even nodes it is the plain
/// difference, and on others it is as large.
RationalMatrix difference_rows(const RationalVector& nodes, int degree);

/// The stencil of A^T A, if A has this one.
RationalVector squared_stencil(const RationalVector& stencil);

/// a + factor b, with their centres aligned.
RationalVector centred_sum(RationalVector a, const Rational& factor, RationalVector b);

}  // namespace byparts::exact
