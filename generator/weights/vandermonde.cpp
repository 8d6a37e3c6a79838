#include "byparts/generator/weights/vandermonde.hpp"

#include "byparts/core/polynomial.hpp"

namespace byparts::exact {

IntegerSystem::IntegerSystem(const MomentSystem& system) {
    ScaledVector x = over_common_denominator(system.nodes);
    ScaledVector sums = over_common_denominator(system.moments);
    Integer scale = 1;
    for (Integer& moment : sums.numerators) {
        moment *= scale;
        scale *= x.denominator;
    }
    nodes = std::move(x.numerators);
    moments = std::move(sums.numerators);
    denominator = std::move(sums.denominator);
}

IntegerVector lagrange_numerators(const IntegerVector& nodes, IntegerVector moments) {
    const int n = length(nodes);
    // First the moments of the Newton polynomials (x - x_0) ... (x - x_(k-1)), then Horner's rule over those.
    for (int k = 0; k < n; ++k) {
        for (int i = n - 1; i > k; --i) subtract_product(moments[i], moments[i - 1], nodes[k]);
    }
    Integer gap;
    for (int i = 0; i < n; ++i) {
        for (int k = i + 1; k < n; ++k) {
            moments[i] *= set_difference(gap, nodes[i], nodes[k]);
            moments[i] += moments[k];
        }
    }
    return moments;
}

Integer lagrange_denominator(const IntegerVector& nodes, int i) {
    Integer result = 1;
    Integer gap;
    for (int j = 0; j < length(nodes); ++j) {
        if (j != i) result *= set_difference(gap, nodes[i], nodes[j]);
    }
    return result;
}

RationalVector interpolatory_weights(const MomentSystem& system) {
    const IntegerSystem scaled(system);
    const IntegerVector numerators = lagrange_numerators(scaled.nodes, scaled.moments);
    RationalVector weights;
    for (int i = 0; i < length(numerators); ++i) {
        weights.push_back(
            fraction(numerators[i], scaled.denominator * lagrange_denominator(scaled.nodes, i)));
    }
    return weights;
}

RationalVector lagrange_polynomial(RationalVector nodes, int i) {
    const Rational own = nodes[i];
    nodes.erase(nodes.begin() + i);
    const Polynomial p = with_roots(nodes);
    return primitive_part(multiply(p, {evaluate(p, own).sign()}));
}

// sum_v c_v z^v = -sum_k G_(k+1) (z - 1)^k, where the Gregory coefficient G_n is the mean of C(x, n)
// over [0, 1].
RationalVector gregory_weights(int order) {
    const int count = order - 1;
    Integer scale = 1;
    for (int k = 2; k <= order; ++k) mpz_lcm_ui(raw(scale), raw(scale), k);
    // At step n, means[n + k] / scale is the mean of x^k times the falling factorial of degree n.
    IntegerVector means;
    for (int k = 1; k <= order; ++k) means.push_back(scale / k);
    IntegerVector shifted;
    for (int n = 0; n < count; ++n) {
        for (int k = count - n; k > 0; --k) mpz_submul_ui(raw(means[k + n]), raw(means[k + n - 1]), n);
        shifted.push_back(-means[n + 1]);
    }
    Integer cofactor = 1;
    for (int k = count - 1; k >= 0; --k) {
        shifted[k] *= cofactor;
        cofactor *= k + 1;
    }
    scale *= cofactor;
    for (int i = 0; i < count; ++i) {
        for (int k = count - 2; k >= i; --k) shifted[k] -= shifted[k + 1];
    }
    RationalVector weights;
    for (const Integer& correction : shifted) weights.push_back(fraction(correction + scale, scale));
    return weights;
}

}  // namespace byparts::exact
