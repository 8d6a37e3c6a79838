// What stands in a cell for a number that is not there.
#pragma once

#include <string_view>

namespace byparts::exact {

/// It starts with #, in every language: #N/A, #DIV/0!, #WERT!, #¿NOMBRE?, or #### for a narrow cell.
bool is_spreadsheet_error(std::string_view cell);

/// Nothing, NaN, NA, a spreadsheet's error, Fortran's stars and the like.
bool marks_missing(std::string_view cell);

}  // namespace byparts::exact
