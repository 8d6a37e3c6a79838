// The interior stencils that boundary rows could go with.
#pragma once

#include "byparts/audit/operators.hpp"

namespace byparts::audit {

struct Stencil {
    Row entries;  ///< Centred.
    int piece = -1;
    std::string how;  ///< If it is written nowhere.
};

/// Those that are written nearby, the usual ones, and the one that the last row ends in. `any_width` is for a
/// square corner, which does not show how far the stencil reaches.
std::vector<Stencil> stencils_for(Kind kind, const Rows& rows, bool any_width,
                                  const Surroundings& surroundings, double noise);

/// The list as a one-sided first derivative, whatever its sign and direction. Empty if it is none.
Row as_boundary_derivative(const Row& list, double noise);

/// The first and last rows, as lists, of a matrix S that holds du/dx at the ends and at most a diagonal
/// between.
std::vector<Array> boundary_derivatives_in(const Array& array);

}  // namespace byparts::audit
