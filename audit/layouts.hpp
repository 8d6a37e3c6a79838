// The ways in which an array can hold boundary rows or end weights.
#pragma once

#include "byparts/audit/entry.hpp"

namespace byparts::audit {

using exact::source::Array;

/// Boundary rows from column 0. Those of a right end are mirrored, and keep their signs.
struct End {
    Rows rows;
    Row stencil;  ///< Centred. Empty unless the array has interior rows.
    bool right = false;
    bool cut = false;  ///< Dots stand for the columns after the last.
};

struct Layout {
    std::vector<End> ends;
    std::string how;       ///< For the report; empty for the plain way.
    bool on_grid = false;  ///< The array is the matrix on a whole grid.
    bool guessed = false;  ///< The rows were shifted to fit, which could hide a fault as well as make one.
};

/// The likeliest first. None if the entries are not all known, or hold different free names.
std::vector<Layout> layouts_of(const Array& array, bool has_dots, double noise);

/// A matrix on a grid. Empty unless rows in its middle repeat one stencil, or are all missing. Rows between
/// the ends that differ from the stencil are added to `strays`, if that is given.
std::optional<Layout> split_grid(const Array& array, double noise, std::vector<int>* strays = nullptr);

/// The entries of a list, or of the diagonal of a diagonal matrix. Empty for any other array.
Row as_list(const Array& array);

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

/// Whether every entry is known, and all have the same free factor.
bool is_settled(const Array& array);

}  // namespace byparts::audit
