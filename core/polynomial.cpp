#include "byparts/core/polynomial.hpp"

#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

std::vector<Polynomial> sturm_chain(const Polynomial& p) {
    std::vector<Polynomial> chain{primitive_part(p), primitive_part(differentiate(p))};
    while (!chain.back().empty()) {
        Polynomial next = primitive_part(divide(chain[chain.size() - 2], chain.back()).remainder);
        for (Rational& coefficient : next) coefficient = -coefficient;
        chain.push_back(std::move(next));
    }
    chain.pop_back();
    return chain;
}

int sign_changes(const std::vector<Polynomial>& chain, const Rational& x) {
    int changes = 0;
    int last = 0;
    for (const Polynomial& p : chain) {
        const int sign = evaluate(p, x).sign();
        if (sign * last < 0) ++changes;
        if (sign != 0) last = sign;
    }
    return changes;
}

/// Narrows an interval around one simple root of a primitive polynomial.
Root refined(const Polynomial& p, Root root) {
    // A rational root's denominator divides the leading coefficient; two such fractions are at least this far
    // apart.
    const Rational gap = std::min(1 / (2 * p.back() * p.back()), power(10, -20));
    const int sign_above = evaluate(p, root.high).sign();
    if (sign_above == 0) return {root.high, root.high};
    while (root.high - root.low > gap) {
        const Rational middle = (root.low + root.high) / 2;
        const int sign = evaluate(p, middle).sign();
        if (sign == 0) return {middle, middle};
        (sign == sign_above ? root.high : root.low) = middle;
    }
    const Rational guess = simplest_between(root.low, root.high);
    return guess > root.low && evaluate(p, guess) == 0 ? Root{guess, guess} : root;
}

}  // namespace

RationalVector evaluate(const Polynomial& p, const RationalVector& nodes) {
    const ScaledVector scaled = over_common_denominator(p);
    RationalVector values;
    for (const Rational& x : nodes) {
        const Integer top = numerator(x);
        const Integer bottom = denominator(x);
        Integer total = 0;
        Integer scale = 1;
        for (auto coefficient = scaled.numerators.rbegin(); coefficient != scaled.numerators.rend();
             ++coefficient) {
            scale *= bottom;
            total *= top;
            add_product(total, *coefficient, scale);
        }
        values.push_back(fraction(total, scale * scaled.denominator));
    }
    return values;
}

Rational evaluate(const Polynomial& p, const Rational& x) { return evaluate(p, RationalVector{x}).front(); }

Polynomial differentiate(const Polynomial& p) {
    Polynomial derivative;
    for (int k = 1; k < length(p); ++k) derivative.push_back(k * p[k]);
    return derivative;
}

Polynomial multiply(const Polynomial& a, const Polynomial& b) {
    if (a.empty() || b.empty()) return {};
    Polynomial result(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) result[i + j] += a[i] * b[j];
    }
    return result;
}

Polynomial with_roots(const RationalVector& roots) {
    IntegerVector scaled{1};
    for (const Rational& root : roots) {
        const Integer top = numerator(root);
        const Integer bottom = denominator(root);
        scaled.emplace(scaled.begin());
        for (std::size_t k = 0; k < scaled.size(); ++k) {
            scaled[k] *= bottom;
            if (k + 1 < scaled.size()) subtract_product(scaled[k], scaled[k + 1], top);
        }
    }
    Polynomial p;
    for (const Integer& coefficient : scaled) p.push_back(fraction(coefficient, scaled.back()));
    return p;
}

Polynomial primitive_part(const Polynomial& p) {
    const IntegerVector numerators = over_common_denominator(std::span(p).first(reach(p))).numerators;
    Integer content = 0;
    for (const Integer& x : numerators) content = gcd(content, x);
    Polynomial result;
    for (const Integer& x : numerators) result.emplace_back(x / content);
    return result;
}

Division divide(Polynomial dividend, const Polynomial& divisor) {
    const int degree = reach(divisor) - 1;
    Polynomial quotient(std::max(length(dividend) - degree, 0));
    for (int k = length(quotient) - 1; k >= 0; --k) {
        quotient[k] = dividend[k + degree] / divisor[degree];
        for (int j = 0; j <= degree; ++j) dividend[k + j] -= quotient[k] * divisor[j];
    }
    dividend.resize(reach(dividend));
    return {std::move(quotient), std::move(dividend)};
}

std::vector<Root> real_roots(const Polynomial& p) {
    const std::vector<Polynomial> chain = sturm_chain(divide(p, sturm_chain(p).back()).quotient);
    const Polynomial& square_free = chain.front();
    Rational bound = 1;  // Cauchy's
    for (const Rational& coefficient : square_free) {
        while (bound < 1 + abs(coefficient / square_free.back())) bound *= 2;
    }
    std::vector<Root> roots;
    std::vector<Root> pending{{-bound, bound}};
    while (!pending.empty()) {
        const Root interval = pending.back();
        pending.pop_back();
        const int count = sign_changes(chain, interval.low) - sign_changes(chain, interval.high);
        if (count == 1) roots.push_back(refined(square_free, interval));
        if (count <= 1) continue;
        const Rational middle = (interval.low + interval.high) / 2;
        pending.push_back({middle, interval.high});
        pending.push_back({interval.low, middle});
    }
    return roots;
}

RationalVector lagrange_weights(const RationalVector& points, int derivative) {
    const Polynomial all = with_roots(points);
    RationalVector weights;
    for (const Rational& x : points) {
        const Polynomial others = divide(all, {-x, 1}).quotient;
        weights.push_back(at(others, derivative) * Rational(factorial(derivative)) / evaluate(others, x));
    }
    return weights;
}

RationalVector unit_points(const Rational& first, int count) {
    RationalVector points;
    for (int j = 0; j < count; ++j) points.push_back(first + j);
    return points;
}

}  // namespace byparts::exact
