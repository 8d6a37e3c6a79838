#include "byparts/verifier/check/enclosure.hpp"

namespace byparts::exact {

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
    // (a0 + da)(b0 + db) = b0 a + a0 b - a0 b0 + da db
    Enclosure product(-a.value * b.value);
    product.add(b.value, a);
    product.add(a.value, b);
    if (const Rational b_radius = b.radius(); b_radius != 0) product.remainder += a.radius() * b_radius;
    return product;
}

std::vector<Enclosure> power_sums(std::vector<Enclosure> weights, const std::vector<Enclosure>& nodes,
                                  int count) {
    std::vector<Enclosure> sums(count);
    for (std::size_t v = 0; v < weights.size(); ++v) {
        if (weights[v].value == 0 && weights[v].radius() == 0) continue;
        for (int k = 0; k < count; ++k) {
            if (k > 0) weights[v] = weights[v] * nodes[v];
            sums[k] += weights[v];
        }
    }
    return sums;
}

}  // namespace byparts::exact
