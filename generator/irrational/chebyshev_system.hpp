#pragma once

#include "byparts/core/ball.hpp"

namespace byparts::exact {

/// The functions x^k, and x^k s(x) if there is a singular factor, that a rule of some order must integrate.
struct ChebyshevSystem {
    int order = 0;
    std::optional<Rational> singularity;
    bool two_sided = false;

    [[nodiscard]] int size() const { return (two_sided ? order / 2 : order - 1) * (singularity ? 2 : 1); }

    /// What the weights before the plain nodes a, a + 1, ... must give for each function.
    [[nodiscard]] std::vector<Ball> moments(const Rational& a) const;

    /// Each function at x > 0, and x times its derivative.
    [[nodiscard]] std::vector<std::pair<Ball, Ball>> at(const Ball& x) const;

    /// More than the bits that solving for the weights loses.
    [[nodiscard]] int lost_bits() const { return 64 + 8 * size(); }
};

}  // namespace byparts::exact
