// The tables with which samples are integrated, for each kind of grid.
#pragma once

#include <optional>

#include "byparts/scheme.hpp"

namespace byparts::integration {

struct Method {
    std::string description;
    Scheme<double> scheme;
    bool is_derived = false;  ///< For its order alone, and so not bound to the grids of a certificate.
};

/// The narrowest non-negative rule of an order, derived and verified. Throws InputError.
Method rule_of_order(int order);

/// For a smoothly graded line: the chosen table if it is a first derivative; else one of its order, or as
/// near to that as `count` nodes allow.
Method graded_method(const std::optional<Method>& chosen, std::size_t count);

}  // namespace byparts::integration
