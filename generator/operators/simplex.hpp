// A small exact linear program, for the rare norms whose conditions are not a Vandermonde system.
#pragma once

#include "byparts/core/rational.hpp"

namespace byparts::exact {

struct MaxMin {
    RationalVector point;  ///< The optimum.
    RationalVector proof;  ///< Weights >= 0 that sum to 1, and give every point the mean min(point).
};

/// Maximises the smallest entry over origin + span(directions). Each direction must sum to 0.
MaxMin maximise_smallest_entry(const RationalVector& origin, const RationalMatrix& directions);

}  // namespace byparts::exact
