#pragma once

#include <map>

#include "byparts/core/ball.hpp"

namespace byparts::exact {

/// A quantity that depends on variables t_v in [-1, 1]. Whatever their values, it differs from
/// value + sum slopes[v] t_v by at most `remainder`. The arithmetic keeps that promise. It is exact, but
/// under a `WorkingPrecision` long products are rounded.
struct Enclosure {
    Rational value;
    std::map<int, Rational> slopes;
    Rational remainder;

    Enclosure() = default;
    explicit Enclosure(Rational constant) : value(std::move(constant)) {}
    explicit Enclosure(int constant) : value(constant) {}

    /// The quantity stays this close to `value`.
    [[nodiscard]] Rational radius() const;

    /// *this += factor * other.
    void add(const Rational& factor, const Enclosure& other);

    Enclosure& operator+=(const Enclosure& other);
    Enclosure& operator-=(const Enclosure& other);
};

Enclosure operator+(Enclosure a, const Enclosure& b);
Enclosure operator-(Enclosure a, const Enclosure& b);
Enclosure operator-(const Enclosure& a);
Enclosure operator*(const Enclosure& a, const Enclosure& b);

/// Where x could be near 0, the result is only known to be something.
Enclosure reciprocal(const Enclosure& x);

/// f(x), given f at x.value and f' throughout x, by the mean value theorem.
Enclosure through(const Enclosure& x, const Ball& value, const Ball& slope);

inline double approximately(const Enclosure& x) { return to_double(x.value); }

/// As for rationals: sum_v weights[v] nodes[v]^k for k < count.
std::vector<Enclosure> power_sums(std::vector<Enclosure> weights, const std::vector<Enclosure>& nodes,
                                  int count);

/// A polynomial at each node.
std::vector<Enclosure> evaluate(const RationalVector& p, const std::vector<Enclosure>& nodes);

inline bool can_vanish(const Rational& x) { return x == 0; }
inline bool can_vanish(const Enclosure& x) { return abs(x.value) <= x.radius(); }

/// No value that it can take is below `lowest`, or above `highest`.
inline const Rational& lowest(const Rational& x) { return x; }
inline const Rational& highest(const Rational& x) { return x; }
inline Rational lowest(const Enclosure& x) { return x.value - x.radius(); }
inline Rational highest(const Enclosure& x) { return x.value + x.radius(); }

template <class Number>
bool must_vanish(const Number& x) {
    return lowest(x) == 0 && highest(x) == 0;
}

inline const Rational& centre(const Rational& x) { return x; }
inline const Rational& centre(const Enclosure& x) { return x.value; }

}  // namespace byparts::exact
