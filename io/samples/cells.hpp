// The cells of a line, and the number in a cell.
#pragma once

#include <string_view>

#include "byparts/io/missing.hpp"
#include "byparts/io/samples/source.hpp"

namespace byparts::samples {

using exact::marks_missing;

/// Without blanks around them, or quotes, or a comment at the end of the line, or empty cells at its end.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// The text of a line that starts like a comment.
std::optional<std::string_view> comment_text(std::string_view line);

std::string_view trimmed(std::string_view text);

/// Nothing but hashes, or stars: an ornament, or a number that did not fit its field.
bool is_rule(std::string_view line);

/// Between quotes, "" is one quote.
std::string unquoted(std::string_view cell);

/// Reads numbers, and learns from them whether a comma or a point is the decimal mark.
class NumberReader {
  public:
    explicit NumberReader(std::optional<bool> decimal_comma)
        : comma_(decimal_comma), grouped_(decimal_comma.has_value()) {}

    /// Whether the cell is a number with either mark.
    static bool could_be_number(std::string_view cell);

    /// Settles the mark, if it is open and this cell can be read with only one.
    void learn(std::string_view cell);

    /// For a mark that no cell has settled.
    void assume(bool decimal_comma) { comma_ = comma_.value_or(decimal_comma); }

    /// False if it is not a number, or if it could be two different ones; returning an optional costs a tenth
    /// of the speed. `cell` becomes the number's plain spelling, until the next call.
    bool read(std::string_view& cell, double& value);

  private:
    std::optional<bool> comma_;
    bool grouped_;  // the other mark is known to group thousands
    std::string plain_;
};

}  // namespace byparts::samples
