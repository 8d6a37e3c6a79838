// The lines of a text file that are rows of samples, as cells. No other line is passed over where it could be
// one.
#pragma once

#include <functional>

#include "byparts/io/samples/cells.hpp"
#include "byparts/io/samples/layout.hpp"
#include "byparts/io/samples/stream.hpp"

namespace byparts::samples {

using Cells = std::vector<std::string_view>;

class RowReader {
  public:
    /// What is passed over is added to `notes`. Throws InputError, as `next` does.
    RowReader(ByteStream bytes, Dialect dialect, std::vector<std::string>& notes);

    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] bool suggests_decimal_comma() const { return suggests_decimal_comma_; }

    /// The rows among the first lines of the file. Call it before `next`.
    void for_each_in_head(const std::function<void(const Cells&)>& visit) const;

    /// False at the end. With `has_positions`, a row that is left out shifts no others.
    bool next(bool has_positions);

    /// None for a row that is missing as a whole.
    [[nodiscard]] const Cells& cells() const { return missing_rows_ > 0 ? none_ : cells_; }
    [[nodiscard]] std::string place() const;

  private:
    /// The lines between two rows. Each member is the number of the first of its sort, or 0.
    struct Between {
        long empty = 0;
        long emptied = 0;  // with delimiters alone
        long footer = 0;
        long commented_row = 0;
        long empty_count = 0;
        long emptied_count = 0;
    };

    void read_head();
    void turn_single_row();
    bool next_line(std::string_view& line);
    bool is_comment(std::string_view line, Between& between);
    [[nodiscard]] bool is_footer() const;
    [[nodiscard]] bool starts_again() const;
    void judge(const Between& between, bool has_positions);
    void note_once(bool& noted, std::string note);

    LineStream stream_;
    Dialect dialect_;
    std::vector<std::string>& notes_;
    std::vector<Line> head_;
    std::size_t next_in_head_ = 0;
    Layout layout_;
    bool suggests_decimal_comma_ = false;
    long line_ = 0;
    Cells cells_;
    Cells none_;
    std::string first_cell_;  // of the first row
    long rows_read_ = 0;
    long missing_rows_ = 0;  // still to give, ahead of `cells_`
    bool after_comment_ = false;
    bool noted_emptied_ = false;
    bool noted_empty_ = false;
    bool noted_comment_ = false;
};

}  // namespace byparts::samples
