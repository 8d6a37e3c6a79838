// A matrix on a whole grid, as its two ends and its stencil.
#pragma once

#include "byparts/audit/layouts.hpp"

namespace byparts::audit {

/// Empty unless rows in its middle repeat one stencil, or are all missing. Rows between
/// the ends that differ from the stencil are added to `strays`, if that is given.
std::optional<Layout> split_grid(const Array& array, double noise, std::vector<int>* strays = nullptr);

}  // namespace byparts::audit
