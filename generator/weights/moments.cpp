#include "byparts/generator/weights/moments.hpp"

#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

/// B_n(a) = sum_j C(n, j) B_j a^(n-j) for each n, by a triangle of small multiplications.
RationalVector bernoulli_polynomials(const RationalVector& numbers, const Rational& a) {
    auto [row, scale] = over_common_denominator(numbers);
    const Integer p = numerator(a);
    const Integer q = denominator(a);
    RationalVector values;
    for (; !row.empty(); row.pop_back()) {
        values.push_back(fraction(row.front(), scale));
        for (std::size_t j = 0; j + 1 < row.size(); ++j) {
            row[j] *= p;
            add_product(row[j], q, row[j + 1]);
        }
        scale *= q;
    }
    return values;
}

}  // namespace

// Through the tangent numbers, which are integers (Brent and Harvey).
RationalVector bernoulli_numbers(int count) {
    const int half = (count - 1) / 2;
    IntegerVector tangent(half + 1, 1);
    for (int k = 2; k <= half; ++k) tangent[k] = (k - 1) * tangent[k - 1];
    for (int k = 2; k <= half; ++k) {
        for (int j = k; j <= half; ++j) {
            tangent[j] *= j - k + 2;
            mpz_addmul_ui(raw(tangent[j]), raw(tangent[j - 1]), j - k);
        }
    }
    RationalVector numbers{1, fraction(-1, 2)};
    numbers.resize(count);
    Integer four_to_k = 4;
    for (int k = 1, n = 2; k <= half; ++k, n += 2, four_to_k *= 4) {
        numbers[n] = fraction((k % 2 == 0 ? -n : n) * tangent[k], four_to_k * (four_to_k - 1));
    }
    return numbers;
}

RationalVector rule_moments(const RationalVector& nodes, int order) {
    RationalVector bernoulli = bernoulli_numbers(order);
    RationalVector listed_sums;
    if (!nodes.empty()) {
        listed_sums = power_sums(RationalVector(nodes.size() - 1, 1), nodes, order - 1);
        bernoulli = bernoulli_polynomials(bernoulli, nodes.back());
    }
    RationalVector moments;
    for (int k = 0; k + 1 < order; ++k) moments.push_back(bernoulli[k + 1] / (k + 1) - at(listed_sums, k));
    return moments;
}

RationalVector norm_moments(const RationalVector& nodes, int order, int boundary_order) {
    RationalVector moments = rule_moments(nodes, 2 * boundary_order + 1);
    if (2 * boundary_order == order) {
        // The error constant of such a norm is (s!)^4 / ((2s)! (2s+1)!).
        moments.back() -= fraction(pow(factorial(boundary_order), 4), order * factorial(order + 1));
    }
    return moments;
}

QuadratureError quadrature_error(const Table& table, std::optional<int> order) {
    RationalVector corrections = table.quadrature_weights();
    for (Rational& weight : corrections) weight -= 1;
    for (int count = order.value_or(table.order.value_or(2) + 1);; count *= 2) {
        RationalVector errors = rule_moments(table.nodes, count + 1);
        add_multiple(errors, -1, power_sums(corrections, table.first_nodes(length(corrections)), count));
        for (int k = order.value_or(1) - 1; k < count; ++k) {
            if (order || errors[k] != 0) return {k + 1, errors[k] / Rational(factorial(k))};
        }
    }
}

}  // namespace byparts::exact
