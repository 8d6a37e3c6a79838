// The least sum of squares above a lower bound.
#pragma once

#include "byparts/generator/weights/vandermonde.hpp"

namespace byparts::exact {

struct Solution {
    RationalVector values;
    bool near_optimal = false;
};

/// The system must have a solution with every c >= low. The moments and the bound always hold exactly.
/// The optimum is exact up to 40 moments; past that its fractions would have many thousands of digits.
Solution bounded_least_squares(const MomentSystem& system, const Rational& low);

}  // namespace byparts::exact
