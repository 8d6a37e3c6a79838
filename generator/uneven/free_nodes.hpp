#pragma once

#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// A first derivative or an upwind pair whose gaps, H and Q together give the least wave error.
Outcome derive_free_nodes(const OperatorRequest& request);

}  // namespace byparts::exact
