// Matrices whose entries are sums over a free list, such as M(1, 1) = b(1) / 2 + b(2) / 2.
#pragma once

#include <functional>

#include "byparts/io/source/harvest.hpp"

namespace byparts::exact::source {

/// A free name, and the values that it is taken to have.
struct Supposition {
    std::string name;
    Value value;
    std::vector<int> positions;  ///< If there are any, only the functions that hold one are read.
};

/// Evaluates the file into a harvest.
using Trial = std::function<void(Harvest& harvest, Supposition supposition)>;

/// Adds a piece for each matrix on a grid that depends on one of the lists, given how often each was used.
void add_variable_pieces(Harvest& harvest, const std::map<std::string, int>& lists, const Trial& trial);

}  // namespace byparts::exact::source
