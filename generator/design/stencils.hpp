#pragma once

#include "byparts/core/polynomial.hpp"

namespace byparts::exact {

/// Row j annihilates the polynomials below a degree on the nodes from j on. On even nodes it is the plain
/// difference, and on others it is as large.
RationalMatrix difference_rows(const RationalVector& nodes, int degree);

/// Of D_plus: the narrowest of this order that leans one or two nodes ahead.
RationalVector upwind_stencil(int order);

/// The stencil of A^T A, if A has this one.
RationalVector squared_stencil(const RationalVector& stencil);

/// a + factor b, with their centres aligned.
RationalVector centred_sum(RationalVector a, const Rational& factor, RationalVector b);

}  // namespace byparts::exact
