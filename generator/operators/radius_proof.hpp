// Proofs that no first derivative of a width has an operator norm within a bound.
#pragma once

#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

/// By one wave in the interior. Without a width in the request, it is for the widest closure that leaves the
/// wave room.
std::optional<Outcome> interior_exceeds(const Posed& posed, const Rational& bound);

/// By the dual of the semidefinite program, made exact. Empty if the bound is too near the least norm for
/// that.
std::optional<Outcome> closure_exceeds(const ClosureSystem& system, const AffineFamily& family,
                                       const Rational& bound);

}  // namespace byparts::exact
