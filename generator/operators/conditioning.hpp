// The full norm of least condition number, with short fractions.
#pragma once

#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

/// A member whose norm is positive definite, exactly, and whose condition number (the interior's 1 included)
/// is within a few percent of the least. Nothing if the search finds none, which proves nothing.
std::optional<RationalVector> best_conditioned(const ClosureSystem& system, const AffineFamily& norms);

}  // namespace byparts::exact
