#include "byparts/core/integers.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact {

ScaledVector over_common_denominator(std::span<const Rational> values) {
    ScaledVector scaled;
    mpz_ptr common = raw(scaled.denominator);
    for (const Rational& value : values) {
        if (mpz_divisible_p(common, mpq_denref(raw(value))) != 0) continue;
        mpz_lcm(common, common, mpq_denref(raw(value)));
        if (mpz_sizeinbase(common, 2) > limits::denominator_bits) {
            fail("the common denominator of a row is past the limit of {} bits", limits::denominator_bits);
        }
    }
    scaled.numerators.resize(values.size());
    for (std::size_t v = 0; v < values.size(); ++v) {
        mpz_ptr numerator = raw(scaled.numerators[v]);
        mpz_divexact(numerator, common, mpq_denref(raw(values[v])));
        mpz_mul(numerator, numerator, mpq_numref(raw(values[v])));
    }
    return scaled;
}

RationalVector power_sums(const RationalVector& weights, const RationalVector& nodes, int count) {
    if (weights.empty()) return RationalVector(count);
    // The rows of a banded matrix are mostly 0.
    std::size_t first = 0;
    while (first < weights.size() && weights[first] == 0) ++first;
    auto [terms, denominator] = over_common_denominator(std::span(weights).subspan(first));
    const ScaledVector x = over_common_denominator(std::span(nodes).subspan(first, terms.size()));
    for (const Integer& node : x.numerators) {
        if (count * mpz_sizeinbase(raw(node), 2) > limits::denominator_bits) {
            fail("the nodes to the power {} are past the limit of {} bits", count, limits::denominator_bits);
        }
    }
    RationalVector sums;
    for (int k = 0; k < count; ++k) {
        Integer sum = 0;
        for (std::size_t v = 0; v < terms.size(); ++v) {
            sum += terms[v];
            terms[v] *= x.numerators[v];
        }
        sums.push_back(fraction(sum, denominator));
        denominator *= x.denominator;
    }
    return sums;
}

}  // namespace byparts::exact
