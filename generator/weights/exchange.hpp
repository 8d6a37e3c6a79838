// Weights between bounds, exactly: the dual simplex method on a Vandermonde basis, at O(n) operations a step.
#pragma once

#include "byparts/core/polynomial.hpp"
#include "byparts/generator/weights/vandermonde.hpp"

namespace byparts::exact {

// Each system has ascending nodes, and at least as many of them as moments, of which there is at least one.

/// Nothing if there is a solution with every c >= low (c > low if `strict`). Otherwise the proof: a
/// polynomial that is not negative at any node, and whose moment is too small.
std::optional<Polynomial> obstacle_to_bound(const MomentSystem& system, const Rational& low, bool strict);

/// The solution whose smallest entry is largest.
RationalVector max_min_solution(const MomentSystem& system);

/// The solution whose largest |c| is least, among those with c >= low. There must be one, and low < 0.
RationalVector minimax_solution(const MomentSystem& system, const std::optional<Rational>& low);

}  // namespace byparts::exact
