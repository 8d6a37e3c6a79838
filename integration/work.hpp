#pragma once

#include "byparts/integration/experiments.hpp"

namespace byparts::integration {

/// Waves of 5, 6.5 and 8 wavelengths cross [0, 1]. The error is the geometric mean of theirs in the periodic
/// state, and the work is that of one crossing at the longest step that the operator norm allows RK4.
Convergence error_and_work(const Contestant& contestant, const std::vector<int>& intervals);

}  // namespace byparts::integration
