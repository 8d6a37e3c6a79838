#include "byparts/generator/weights/orthogonal_polynomials.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {
namespace {

/// A polynomial p by its values at the nodes, and the scaled moments of p, x p, x^2 p, ...
struct Sampled {
    IntegerVector values;
    IntegerVector moments;

    void remove_common_factor() {
        Integer common = 0;
        for (const IntegerVector* list : {&values, &moments}) {
            for (const Integer& x : *list) {
                if (common == 0 || mpz_divisible_p(raw(x), raw(common)) == 0)
                    mpz_gcd(raw(common), raw(common), raw(x));
            }
        }
        for (IntegerVector* list : {&values, &moments}) {
            for (Integer& x : *list) divide_exactly(x, common);
        }
    }
};

Integer sum_over_support(const IntegerVector& a, const IntegerVector& b, const std::vector<bool>& support) {
    Integer total = 0;
    for (std::size_t v = 0; v < a.size(); ++v) {
        if (support[v]) add_product(total, a[v], b[v]);
    }
    return total;
}

}  // namespace

void for_each_orthogonal_polynomial(const MomentSystem& system, const std::vector<bool>& support,
                                    const std::function<void(const OrthogonalPolynomial&)>& visit) {
    const IntegerSystem scaled(system);
    const int count = length(system.moments);
    Sampled current{IntegerVector(support.size(), 1), scaled.moments};
    Sampled previous{IntegerVector(support.size()), IntegerVector(count)};
    Integer previous_square = 1;
    for (int degree = 0; degree < count; ++degree) {
        report_progress(fmt::format("least squares: degree {} of {}", degree + 1, count));
        const Integer square = sum_over_support(current.values, current.values, support);
        visit({current.values, square, fraction(current.moments.front(), scaled.denominator)});
        if (degree + 1 == count) break;

        Sampled next{current.values, {current.moments.begin() + 1, current.moments.end()}};
        for (std::size_t v = 0; v < support.size(); ++v) next.values[v] *= scaled.nodes[v];
        const ScaledVector factors = over_common_denominator(RationalVector{
            fraction(sum_over_support(next.values, current.values, support), square),
            fraction(sum_over_support(next.values, previous.values, support), previous_square)});
        for (const auto list : {&Sampled::values, &Sampled::moments}) {
            for (std::size_t j = 0; j < (next.*list).size(); ++j) {
                (next.*list)[j] *= factors.denominator;
                subtract_product((next.*list)[j], (current.*list)[j], factors.numerators[0]);
                subtract_product((next.*list)[j], (previous.*list)[j], factors.numerators[1]);
            }
        }
        next.remove_common_factor();
        previous = std::exchange(current, std::move(next));
        previous_square = square;
    }
}

RationalVector least_squares_polynomial(const MomentSystem& system, const std::vector<bool>& support) {
    IntegerVector total(support.size());
    Integer scale = 1;
    for_each_orthogonal_polynomial(system, support, [&](const OrthogonalPolynomial& p) {
        const Rational coefficient = p.moment * fraction(scale, p.square_sum);
        const Integer growth = denominator(coefficient);
        const Integer factor = numerator(coefficient);
        for (std::size_t v = 0; v < total.size(); ++v) {
            total[v] *= growth;
            add_product(total[v], p.values[v], factor);
        }
        scale *= growth;
    });
    RationalVector values;
    for (const Integer& value : total) values.push_back(fraction(value, scale));
    return values;
}

}  // namespace byparts::exact
