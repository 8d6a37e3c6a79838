// The ways in which an array can hold end weights or a norm.
#pragma once

#include "byparts/audit/layouts.hpp"

namespace byparts::audit {

/// End weights or the corner of a norm, with interior weight 1.
struct Weights {
    Row diagonal;
    Rows full;
    bool inverse = false;  ///< They are written as their reciprocals.
    bool right = false;
    bool on_grid = false;
    bool rescaled = false;  ///< Their common factor was chosen to make their sum right.
};

std::vector<Weights> weights_of(const Array& array, double noise);

}  // namespace byparts::audit
