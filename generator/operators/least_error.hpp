// The operator of least boundary error in a family with one norm.
#pragma once

#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

/// The error is exactly the least. Freedom beyond that keeps Q near the interior stencil.
RationalVector least_error_member(const ClosureSystem& system, const AffineFamily& operators);

}  // namespace byparts::exact
