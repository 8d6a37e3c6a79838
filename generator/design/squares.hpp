// Each M_k of a variable second derivative as a sum of squares.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// The sum of the interior blocks from node `first` on, in the corner that the earlier nodes reach too.
RationalMatrix later_blocks(int order, int first);

/// The variable second derivative that is this one for b = 1, and is compatible with the same first
/// derivative. It writes out `blocks` of the M_k. Empty unless M, less the later blocks and D^T H D, is
/// definite where it can be.
std::optional<Table> as_squares(const Table& constant, int blocks);

}  // namespace byparts::exact
