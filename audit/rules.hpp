// Reads a list as the end weights of a corrected trapezoid rule.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// `fit.slopes.held` of the result counts the Euler-Maclaurin conditions that hold. If a change of one or two
/// weights would make several more hold, it is sure, and claims that order.
std::optional<Draft> read_rule(const Weights& weights, double noise);

/// The same for weights that are written as corrections, or that start off the boundary. They must fit well.
std::optional<Draft> read_unusual_rule(const Row& list, double noise);

}  // namespace byparts::audit
