// From the first lines of a text file: its delimiter, its header, and where its samples start.
#pragma once

#include "byparts/io/samples/source.hpp"

namespace byparts::samples {

struct Line {
    std::string text;
    long number = 0;
    bool is_comment = false;
};

struct Layout {
    char delimiter = ' ';
    std::size_t first_row = 0;  ///< Among the lines given.
    bool double_spaced = false;
    std::vector<Column> columns;
    std::vector<std::string> notes;

    /// Whether the cells of a line that starts like a comment are a row all the same, with a label such as
    /// #4.
    [[nodiscard]] bool is_labelled_row(const std::vector<std::string_view>& cells) const;

    /// Whether the cells fill the columns of numbers, and no more.
    [[nodiscard]] bool fits(const std::vector<std::string_view>& cells) const;

    std::size_t width = 0;  ///< Of the rows; the header may name more columns.
};

/// Throws InputError if there are no numbers, or if two readings remain.
Layout detect_layout(std::vector<Line> lines, const Dialect& dialect, const std::string& file_name);

}  // namespace byparts::samples
