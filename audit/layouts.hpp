// The ways in which an array can hold boundary rows.
#pragma once

#include "byparts/audit/entry.hpp"

namespace byparts::audit {

using exact::source::Array;

inline constexpr int widest = 64;  ///< Of a closure that is looked for.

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

/// The entries of a list, or of the diagonal of a diagonal matrix. Empty for any other array.
Row as_list(const Array& array);

/// Without the empty rows and columns before an array that is counted from 1 where it could be from 0.
Rows dense(const Array& array);

/// Without zeros at the ends of its rows and its stencil.
End end_of(Rows rows, Row stencil = {}, bool right = false);

/// Whether every entry is known, and all have the same free factor.
bool is_settled(const Array& array);

}  // namespace byparts::audit
