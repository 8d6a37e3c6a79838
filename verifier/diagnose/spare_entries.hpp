// A row that must be exact for m degrees is settled by any m of its entries: a Vandermonde system gives them
// from the rest. With the same m columns for every row, summation by parts gives those m rows too, and only
// conditions on the norm remain. So all entries outside these rows and columns are free, and a wide closure
// needs no system in its r^2 entries.
#pragma once

#include <set>

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// The unknown entries of a padded table in product form that can be held at any values, one of each mirrored
/// pair. None if the family of exact tables is small enough as it is. Nothing if it stays too large to solve.
std::optional<std::vector<Place>> spare_entries(const Table& table, const std::set<Place>& unknowns,
                                                int degrees);

}  // namespace byparts::exact
