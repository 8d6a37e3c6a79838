// Finds the assignments and the bare rows of numbers in a text, and passes over the rest.
#pragma once

#include <set>

#include "byparts/io/text/tokens.hpp"
#include "byparts/io/text/variable.hpp"

namespace byparts::exact::text {

/// Throws InputError where an entry of a table is malformed, unless its name is set aside, or where something
/// is past a limit.
Sheet read_sheet(const std::vector<Token>& tokens, const std::string& file_name, bool counts_from_one,
                 const std::set<std::string>& set_aside);

}  // namespace byparts::exact::text
