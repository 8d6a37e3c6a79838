// A type of number for the half-line algebra, with which conditions become linear equations.
#pragma once

#include <stdexcept>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

/// constant + sum of coefficient * unknown. An unknown may occur more than once.
struct Affine {
    Affine() = default;
    explicit Affine(Rational value) : constant(std::move(value)) {}
    explicit Affine(int value) : constant(value) {}

    Affine& operator+=(const Affine& other) {
        constant += other.constant;
        terms.insert(terms.end(), other.terms.begin(), other.terms.end());
        return *this;
    }

    template <class Number>
    [[nodiscard]] Number at(const std::vector<Number>& unknowns) const {
        Number total(constant);
        for (const auto& [unknown, coefficient] : terms) total += Number(coefficient) * unknowns[unknown];
        return total;
    }

    Rational constant;
    std::vector<std::pair<int, Rational>> terms;
};

inline Affine operator*(const Affine& a, const Affine& b) {
    if (!a.terms.empty() && !b.terms.empty()) throw std::logic_error("a condition is not linear");
    const Rational& factor = a.terms.empty() ? a.constant : b.constant;
    Affine product = factor == 0 ? Affine() : a.terms.empty() ? b : a;
    product.constant *= factor;
    for (auto& term : product.terms) term.second *= factor;
    return product;
}

inline Affine operator+(Affine a, const Affine& b) {
    a += b;
    return a;
}
inline Affine operator-(const Affine& a) { return Affine(-1) * a; }
inline Affine operator-(Affine a, const Affine& b) { return std::move(a) + -b; }
inline double approximately(const Affine& a) { return to_double(a.constant); }

}  // namespace byparts::exact
