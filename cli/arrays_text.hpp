#pragma once

#include "byparts/core/table.hpp"

namespace byparts::cli {

/// All arrays of a table, in aligned columns within so many characters. An array whose fractions are too long
/// for that is shown in decimals, and says so.
std::string arrays_text(const exact::Table& table, std::size_t width);

}  // namespace byparts::cli
