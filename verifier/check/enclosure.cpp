#include "byparts/verifier/check/enclosure.hpp"

namespace byparts::exact {

namespace {

Enclosure shortened(Enclosure x) {
    const std::size_t bits = WorkingPrecision::bits();
    if (bits == 0 || size_in_bits(x.value) < 3 * bits) return x;
    const auto shorten = [&](Rational& value) {
        const Ball ball(value);
        value = ball.centre();
        x.remainder += ball.radius();
    };
    shorten(x.value);
    for (auto& [variable, slope] : x.slopes) shorten(slope);
    x.remainder = Ball(0, x.remainder).radius();
    return x;
}

}  // namespace

Rational Enclosure::radius() const {
    Rational total = remainder;
    for (const auto& [variable, slope] : slopes) total += abs(slope);
    return total;
}

void Enclosure::add(const Rational& factor, const Enclosure& other) {
    if (factor == 0) return;
    value += factor * other.value;
    for (const auto& [variable, slope] : other.slopes) {
        if ((slopes[variable] += factor * slope) == 0) slopes.erase(variable);
    }
    if (other.remainder != 0) remainder += abs(factor) * other.remainder;
}

Enclosure& Enclosure::operator+=(const Enclosure& other) {
    add(1, other);
    return *this;
}

Enclosure& Enclosure::operator-=(const Enclosure& other) {
    add(-1, other);
    return *this;
}

Enclosure operator+(Enclosure a, const Enclosure& b) {
    a += b;
    return a;
}

Enclosure operator-(Enclosure a, const Enclosure& b) {
    a -= b;
    return a;
}

Enclosure operator-(const Enclosure& a) { return Enclosure() - a; }

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
    // (a0 + da)(b0 + db) = b0 a + a0 db + da db
    Enclosure product;
    product.add(b.value, a);
    if (b.slopes.empty() && b.remainder == 0) return product;
    product.add(a.value, b - Enclosure(b.value));
    product.remainder += a.radius() * b.radius();
    return shortened(std::move(product));
}

Enclosure reciprocal(const Enclosure& x) {
    Enclosure result;
    const Rational radius = x.radius();
    if (2 * radius >= abs(x.value)) {
        result.remainder = power(10, 1'000);
        return result;
    }
    // 1 / (a + d) = 1 / a - d / a^2 + d^2 / (a^2 (a + d))
    const Rational square = x.value * x.value;
    result.add(-1 / square, x);
    result.value = 1 / x.value;
    result.remainder += 2 * radius * radius / (square * abs(x.value));
    return result;
}

Enclosure through(const Enclosure& x, const Ball& value, const Ball& slope) {
    Enclosure result(value.centre());
    result.add(slope.centre(), x - Enclosure(x.value));
    result.remainder += value.radius() + slope.radius() * x.radius();
    if (!slope.is_finite() && x.radius() != 0) result.remainder += slope.radius();
    return result;
}

std::vector<Enclosure> evaluate(const RationalVector& p, const std::vector<Enclosure>& nodes) {
    std::vector<Enclosure> values(nodes.size());
    for (std::size_t v = 0; v < nodes.size(); ++v) {
        for (auto c = p.rbegin(); c != p.rend(); ++c) values[v] = values[v] * nodes[v] + Enclosure(*c);
    }
    return values;
}

std::vector<Enclosure> power_sums(std::vector<Enclosure> weights, const std::vector<Enclosure>& nodes,
                                  int count) {
    std::vector<Enclosure> sums(count);
    for (std::size_t v = 0; v < weights.size(); ++v) {
        for (int k = 0; k < count; ++k) {
            if (k > 0) weights[v] = weights[v] * nodes[v];
            sums[k] += weights[v];
        }
    }
    return sums;
}

}  // namespace byparts::exact
