// Alpert's hybrid rules: Gauss's rule for the moments that the plain nodes leave. All here only proposes.
#pragma once

#include "byparts/generator/irrational/chebyshev_system.hpp"

namespace byparts::exact {

struct BallRule {
    std::vector<Ball> nodes;
    std::vector<Ball> weights;
    int first_plain = 0;
};

/// For the least first plain node a at which one is found. With an odd number of conditions, its last node is
/// a - 1. Its entries are right to about `bits`.
std::optional<BallRule> hybrid_rule(const ChebyshevSystem& system, int bits);

}  // namespace byparts::exact
