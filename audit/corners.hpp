// The two ends of an array of any shape, for the kinds that have several matrices or two grids.
#pragma once

#include "byparts/audit/layouts.hpp"

namespace byparts::audit {

/// The rows at one end, from column 0. A block serves both ends.
struct Corner {
    Rows rows;
    Row stencil;      ///< The middle row of a matrix on a grid.
    int columns = 0;  ///< Of a block, past which the stencil goes on; 0 on a grid.
};

bool is_on_grid(const Array& array);

/// A right end is mirrored, and times `parity`. It has no rows if the array is neither a band nor a block.
Corner corner_of(const Array& array, bool right = false, int parity = 1);

/// The positive weights at one end of a list or a diagonal, for interior weight 1. Empty if there are none.
Row diagonal_of(const Array& array, bool right = false);

/// The list as a one-sided stencil for the k-th derivative, whichever end it is for. Empty if it is none.
Row one_sided(const Row& list, int k, double noise);

/// The factor that makes a stencil one for the m-th derivative.
Rational scale_for(const Row& stencil, int m, double noise);

}  // namespace byparts::audit
