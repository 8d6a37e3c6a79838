// Rows of numbers without brackets: CSV, a table of LaTeX, columns pasted from a page.
#pragma once

#include "byparts/io/text/expression.hpp"

namespace byparts::exact::text {

struct NamedValue {
    std::string name;  ///< Empty if the text gives none.
    Value value;
};

/// The values from here to the end of the line, or to the next assignment. With `separated`, "1 -2" is one.
std::vector<Value> read_row(ExpressionParser& parser, bool separated);

/// That row and the rows of numbers below it, as a number, a list or a matrix.
Value read_rows(ExpressionParser& parser);

/// At the start of a line: rows of numbers, with their heading, column names or row names.
/// Reads nothing if the line is something else. Throws NotData for a broken row among good ones.
std::vector<NamedValue> read_block(ExpressionParser& parser);

}  // namespace byparts::exact::text
