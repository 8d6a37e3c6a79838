// Public. The matrices of a table on one grid, in the Matrix Market format.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// The operators first, then Q for a first derivative, then the norms and the points.
std::vector<std::string> matrix_names(const Table& table);

/// For spacing 1, and for b = 1 if the coefficient is variable. Each entry is correctly rounded. This does
/// not verify the table. Throws InputError for an unknown name, or too few nodes.
std::string matrix_market(const Table& table, const std::string& name, int nodes);

}  // namespace byparts::exact
