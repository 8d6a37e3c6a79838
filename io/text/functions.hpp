// The few function calls that tables are written with: conversions, constructors and reshapings.
#pragma once

#include "byparts/io/text/value.hpp"

namespace byparts::exact::text {

/// The name of a number type, in any of the languages.
bool is_number_type(std::string_view name);

/// A function that makes a fraction of two numbers.
bool is_quotient(std::string_view name);

bool is_known_function(std::string_view name);

/// Throws NotData if the arguments do not fit.
Value call_function(std::string_view name, std::vector<Value> arguments, Arithmetic& arithmetic, int line);

/// A flat list as `rows` rows, filled row by row or column by column.
Value reshaped(Value list, int rows, bool by_rows, int line);

Value transposed(Value matrix, Arithmetic& arithmetic, int line);

}  // namespace byparts::exact::text
