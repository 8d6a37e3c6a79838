// What emitted code holds of a table, whatever its language.
#pragma once

#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {

/// Adds the arrays of both ends with their defaults written out, and the further claims. The blocks M_k are
/// one matrix, or one each.
void add_contents(const Table& table, bool separate_blocks, Listing& listing);

/// Where the interior rows stand, for a kind whose stencil is not simply centred.
std::vector<std::string> stencil_remarks(const Table& table);

}  // namespace byparts::exact
