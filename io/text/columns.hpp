// Text among rows of numbers: a column of remarks, or a cell that should have been a number.
#pragma once

#include "byparts/io/text/tokens.hpp"

namespace byparts::exact::text {

/// Takes the columns of text out of bare rows of numbers, and returns a remark on each. Throws NotData for a
/// cell such as NaN among the numbers.
std::vector<std::string> drop_text_columns(std::vector<Token>& tokens);

}  // namespace byparts::exact::text
