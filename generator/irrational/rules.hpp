// Hybrid Gauss-trapezoidal rules, and rules for a singular end.
#pragma once

#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// Whether the request has a flag of these rules.
bool is_irrational(const RuleRequest& request);

Outcome derive_irrational(const RuleRequest& request);

}  // namespace byparts::exact
