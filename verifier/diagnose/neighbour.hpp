#pragma once

#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {

/// An exact table within the tolerance, with the ruling that says so.
struct Neighbour {
    Table table;
    Ruling ruling;
};

struct Neighbours {
    Neighbour nearest;
    Neighbour shortest;  ///< The one with the shortest fractions.
};

/// Looks for exact tables near the judge's. It keeps the entries that are not decimals if it can, and
/// otherwise the zeros. It aims at this quadrature order too, which the conditions of a kind need not imply.
std::optional<Neighbours> find_neighbours(const Judge& judge, int quadrature_order = 0);

}  // namespace byparts::exact
