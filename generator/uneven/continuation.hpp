// The best closure in floating point, reached from order 2 or 3 through each order between.
#pragma once

#include "byparts/generator/uneven/descent.hpp"

namespace byparts::exact::uneven {

struct Wish {
    bool upwind = false;
    int order = 0;
    int boundary_order = 0;
    int width = 0;
    double radius = 0;  ///< For the mean spacing.
};

/// The bound that an order takes by default.
Rational usual_radius(int order, bool upwind);

struct Found {
    Closure closure;
    RationalVector nodes;  ///< Short decimals, and those of the closure.
};

/// Empty if the search ends outside the inequalities.
std::optional<Found> best_closure(const Wish& wish);

}  // namespace byparts::exact::uneven
