// All solutions of a sparse linear system, exactly.
#pragma once

#include <utility>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

/// sum of coefficient * x[unknown] = right_side. An unknown may occur more than once.
struct Equation {
    std::vector<std::pair<int, Rational>> terms;
    Rational right_side;
};

/// origin + sum_k parameter_k directions[k]. Parameter k is the value of unknown free[k].
struct AffineFamily {
    RationalVector origin;
    std::vector<int> free;
    RationalMatrix directions;

    [[nodiscard]] RationalVector member(const RationalVector& parameters) const;
};

/// Empty when the equations contradict each other. Low-numbered unknowns are solved for first,
/// so the numbering chooses the free parameters, and an unknown depends only on later ones.
std::optional<AffineFamily> solve_linear(const std::vector<Equation>& equations, int unknowns);

Equation dense_equation(const RationalVector& coefficients, const Rational& right_side);

}  // namespace byparts::exact
