// Vectors over one denominator. Inner loops run on these, in place, and so never take a gcd.
#pragma once

#include <span>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

using IntegerVector = std::vector<Integer>;

inline mpz_ptr raw(Integer& x) { return x.backend().data(); }
inline mpz_srcptr raw(const Integer& x) { return x.backend().data(); }
inline mpq_ptr raw(Rational& x) { return x.backend().data(); }
inline mpq_srcptr raw(const Rational& x) { return x.backend().data(); }

inline void add_product(Integer& sum, const Integer& a, const Integer& b) {
    mpz_addmul(raw(sum), raw(a), raw(b));
}
inline void subtract_product(Integer& sum, const Integer& a, const Integer& b) {
    mpz_submul(raw(sum), raw(a), raw(b));
}
/// a - b, in the memory of `result`.
inline const Integer& set_difference(Integer& result, const Integer& a, const Integer& b) {
    mpz_sub(raw(result), raw(a), raw(b));
    return result;
}
/// The divisor must divide x.
inline void divide_exactly(Integer& x, const Integer& divisor) { mpz_divexact(raw(x), raw(x), raw(divisor)); }

struct ScaledVector {
    IntegerVector numerators;
    Integer denominator = 1;
};

ScaledVector over_common_denominator(std::span<const Rational> values);

/// sum_v weights[v] nodes[v]^k for k < count. There may be more nodes than weights.
RationalVector power_sums(const RationalVector& weights, const RationalVector& nodes, int count);

}  // namespace byparts::exact
