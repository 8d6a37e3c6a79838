#include "byparts/audit/entry.hpp"

namespace byparts::audit {

Entry Entry::times(const Rational& factor) const {
    Number product = number;
    product.value *= factor;
    return Entry(std::move(product), solved);
}

Entry Entry::plus(const Rational& shift) const {
    Number sum = number;
    sum.value += shift;
    return Entry(std::move(sum), solved);
}

Row plain_row(const exact::RationalVector& values) {
    Row row;
    for (const Rational& value : values) row.emplace_back(Number{value});
    return row;
}

Row times(Row row, const Rational& factor) {
    for (Entry& entry : row) {
        if (factor != 1 && entry.x != 0) entry = entry.times(factor);
    }
    return row;
}

Rows times(Rows rows, const Rational& factor) {
    for (Row& row : rows) row = times(std::move(row), factor);
    return rows;
}

Row reversed(Row row) {
    std::reverse(row.begin(), row.end());
    return row;
}

Row trimmed(Row row, bool both_ends) {
    const auto is_zero = [](const Entry& entry) { return entry.number.known && entry.value() == 0; };
    while (!row.empty() && is_zero(row.back())) row.pop_back();
    if (both_ends) row.erase(row.begin(), std::find_if_not(row.begin(), row.end(), is_zero));
    return row;
}

int nonzeros(const Row& row) {
    return static_cast<int>(
        std::count_if(row.begin(), row.end(), [](const Entry& entry) { return entry.x != 0; }));
}

bool is_sorted(const Row& row) {
    const auto is_below = [](const Entry& a, const Entry& b) { return a.x < b.x; };
    return std::is_sorted(row.begin(), row.end(), is_below) ||
           std::is_sorted(row.rbegin(), row.rend(), is_below);
}

double moment(const Row& row, double centre, int k) {
    double total = 0;
    for (int j = 0; j < length(row); ++j) {
        double term = row[j].x;
        for (int p = 1; p <= k; ++p) term *= (j - centre) / p;
        total += term;
    }
    return total;
}

Rational exact_moment(const Row& row, int centre, int k) {
    Rational total;
    for (int j = 0; j < length(row); ++j)
        total += row[j].value() * (k == 0 ? Rational(1) : exact::power(j - centre, k));
    return total / Rational(exact::factorial(k));
}

double size_of(const Row& row) {
    double total = 0;
    for (const Entry& entry : row) total += std::abs(entry.x);
    return total;
}

double noise_of(std::span<const Row> rows, const std::vector<Site>& sites) {
    int digits = 0;
    for (const Row& row : rows) {
        for (const Entry& entry : row) {
            for (const int source : entry.number.sources) {
                if (source >= 0 && sites[source].precision)
                    digits = std::max(digits, sites[source].precision->digits);
            }
        }
    }
    // Up to three digits, a decimal is as exact as a fraction: 0.75.
    return digits <= 3 ? least_noise : std::clamp(30 * std::pow(10.0, -digits), 1e-8, 3e-3);
}

Rational tidied(const Rational& factor, double noise) {
    const Rational window = abs(factor) * Rational(noise);
    const Rational simple = exact::simplest_between(factor - window, factor + window);
    // Every window holds a fraction of about this size, and taking it would only add an error.
    const bool is_chance =
        abs(numerator(simple)) * denominator(simple) * Rational(noise) > exact::fraction(1, 1000);
    return noise <= least_noise || (is_chance && abs(simple) != 1) ? factor : simple;
}

}  // namespace byparts::audit
