#pragma once

#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// Every kind of operator but the first derivative. Throws InputError.
Outcome derive_further_kind(const OperatorRequest& request);

}  // namespace byparts::exact
