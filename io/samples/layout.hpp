// From the first lines of a text file: its delimiter, its header, and where its samples start.
#pragma once

#include "byparts/io/samples/source.hpp"

namespace byparts::samples {

struct Line {
    std::string text;
    long number = 0;
};

struct Layout {
    char delimiter = ' ';
    std::size_t first_row = 0;  ///< Among the lines given.
    bool double_spaced = false;
    std::vector<Column> columns;
    std::vector<std::string> notes;
};

/// Throws InputError if there are no numbers, or if two readings remain.
Layout detect_layout(const std::vector<Line>& lines, const Dialect& dialect, const std::string& file_name);

}  // namespace byparts::samples
