#pragma once

#include "byparts/verifier/check/exact_check.hpp"
#include "byparts/verifier/diagnose/tolerance.hpp"

namespace byparts::exact {

/// An exact table within the tolerance. It has passed the exact check.
struct Neighbour {
    Table table;
    Rational distance;
    Findings findings;
};

struct Neighbours {
    Neighbour nearest;
    Neighbour shortest;  ///< The one with the shortest fractions.
};

/// Looks for exact tables near a padded one. It keeps the entries that are not decimals if it can, and
/// otherwise the zeros.
std::optional<Neighbours> find_neighbours(const Table& table, const Claim& claim, const Tolerance& tolerance);

}  // namespace byparts::exact
