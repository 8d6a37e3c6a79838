#include "byparts/io/samples/delimited.hpp"

#include <cmath>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/samples/cells.hpp"
#include "byparts/io/samples/layout.hpp"

namespace byparts::samples {
namespace {

using exact::excerpt;
using exact::fail;

class DelimitedSource : public Source {
  public:
    DelimitedSource(ByteStream bytes, const Dialect& dialect)
        : stream_(std::move(bytes)), numbers_(dialect.decimal_comma) {
        read_head(dialect.skipped_lines.value_or(0));
        Layout layout = detect_layout(head_, dialect, stream_.name());
        delimiter_ = layout.delimiter;
        next_in_head_ = layout.first_row;
        columns = std::move(layout.columns);
        notes = std::move(layout.notes);
        empty_is_missing_ = columns.size() == 1 && !layout.double_spaced && !dialect.skip_empty;
        for (std::size_t k = next_in_head_; k < head_.size(); ++k) {
            split_cells(comment_text(head_[k].text) ? std::string_view() : head_[k].text, delimiter_, cells_);
            for (std::size_t c = 0; c < std::min(cells_.size(), columns.size()); ++c) {
                if (columns[c].numeric) numbers_.learn(cells_[c]);
            }
        }
        const auto has_comma = [](const Line& line) { return line.text.find(',') != std::string::npos; };
        if (delimiter_ == ';' && has_comma(head_[next_in_head_])) numbers_.assume(/*decimal_comma=*/true);
        if (columns.size() > 1 && columns.front().names.empty()) turn_single_row();
    }

    bool next(const std::vector<int>& wanted, double* values, Digits* digits) override {
        if (!next_row()) return false;
        if (cells_.size() > columns.size() || (delimiter_ == ' ' && cells_.size() < columns.size()))
            reject_width();
        for (std::size_t k = 0; k < wanted.size(); ++k) {
            const std::string_view cell =
                static_cast<std::size_t>(wanted[k]) < cells_.size() ? cells_[wanted[k]] : std::string_view();
            const bool is_number = numbers_.read(cell, values[k], k == 0 ? digits : nullptr);
            if (!is_number || !std::isfinite(values[k])) reject_cell(cell, wanted[k], is_number);
        }
        return true;
    }

    [[nodiscard]] std::string place() const override { return fmt::format("{}:{}", stream_.name(), line_); }

  private:
    /// Enough lines to tell the layout by, past any amount of commentary.
    void read_head(int skipped) {
        constexpr std::size_t most_bytes = std::size_t{1} << 20U;
        std::size_t bytes = 0;
        std::string_view line;
        for (int with_digits = 0; with_digits < 300 && bytes < most_bytes && stream_.next(line);) {
            if (stream_.number() <= skipped) continue;
            if (trimmed(line).find('\0') != std::string_view::npos)
                fail("{} is not a text file: it holds NUL bytes", stream_.name());
            head_.push_back({std::string(line), stream_.number()});
            bytes += line.size() + sizeof(Line);
            with_digits +=
                !comment_text(line) && line.find_first_of("0123456789") != std::string_view::npos ? 1 : 0;
        }
    }

    /// A file of one row holds its samples side by side.
    void turn_single_row() {
        const auto is_blank = [](const Line& line) {
            return trimmed(line.text).empty() || comment_text(line.text);
        };
        if (!std::all_of(head_.begin() + static_cast<std::ptrdiff_t>(next_in_head_) + 1, head_.end(),
                         is_blank))
            return;
        for (std::string_view line; stream_.next(line);) {
            if (!is_blank(head_.emplace_back(Line{std::string(line), stream_.number()}))) return;
            head_.pop_back();
        }
        const Line row = head_[next_in_head_];
        split_cells(row.text, delimiter_, cells_);
        head_.clear();
        for (const std::string_view cell : cells_)
            head_.push_back({cell.empty() ? "NA" : std::string(cell), row.number});
        next_in_head_ = 0;
        delimiter_ = '\t';
        columns = {Column{{}, true}};
    }

    bool next_line(std::string_view& line) {
        if (next_in_head_ < head_.size()) {
            line_ = head_[next_in_head_].number;
            line = head_[next_in_head_++].text;
            return true;
        }
        if (!stream_.next(line)) return false;
        line_ = stream_.number();
        return true;
    }

    /// A remark or a total under the samples.
    [[nodiscard]] bool is_footer() const {
        const std::string_view first = cells_.front();
        if (first.empty() || !exact::text::is_ascii_letter(first.front()) || marks_missing(first))
            return false;
        const std::string word =
            exact::text::lower_case(std::string(first.substr(0, first.find_first_of(" :"))));
        if (exact::text::is_listed(word, " total totals sum mean average ")) return true;
        return columns.front().numeric && !NumberReader::could_be_number(first) &&
               (columns.size() > 1 ? cells_.size() != columns.size()
                                   : first.find(' ') != std::string_view::npos);
    }

    /// Empty lines and footers are harmless at the end of the file, so they are judged when a row follows.
    bool next_row() {
        long empty = 0;
        long emptied = 0;
        long footer = 0;
        for (std::string_view line; next_line(line);) {
            if (comment_text(line)) continue;
            split_cells(line, delimiter_, cells_);
            if (cells_.empty()) {
                long& first = trimmed(line).empty() || columns.size() == 1 ? empty : emptied;
                if (first == 0) first = line_;
            } else if (is_footer()) {
                if (footer == 0) footer = line_;
            } else {
                if (footer != 0) fail("{}:{}: there is text where samples should be", stream_.name(), footer);
                if (empty != 0 && empty_is_missing_)
                    fail(
                        "{}:{}: a sample is missing: the line is empty (--skip-empty passes over such lines)",
                        stream_.name(), empty);
                if (emptied != 0 && !std::exchange(noted_emptied_, true))
                    notes.push_back(fmt::format(
                        "line {} has only empty cells, and such lines were passed over", emptied));
                return true;
            }
        }
        if (footer != 0)
            notes.push_back(fmt::format("the text from line {} on is taken for a footer", footer));
        return false;
    }

    [[noreturn]] void reject_width() const {
        fail("{}: {}the line has {} cells, but the file has {} {}", place(),
             cells_.size() < columns.size() ? "a sample is missing: " : "", cells_.size(), columns.size(),
             columns.size() == 1 ? "column" : "columns");
    }

    [[noreturn]] void reject_cell(std::string_view cell, int column, bool is_number) const {
        const std::string label = column_label(columns, column);
        if (marks_missing(cell))
            fail("{}: a sample of {} is missing{}", place(), label,
                 cell.empty() ? "" : ": it is " + excerpt(cell));
        if (is_number) fail("{}: {} in {} is not finite in double precision", place(), excerpt(cell), label);
        if (!NumberReader::could_be_number(cell))
            fail("{}: {} in {} is not a number", place(), excerpt(cell), label);
        fail(
            "{}: the decimal mark of {} in {} is in doubt; a file has one, set by --decimal-comma or "
            "--no-decimal-comma",
            place(), excerpt(cell), label);
    }

    LineStream stream_;
    NumberReader numbers_;
    std::vector<Line> head_;
    std::size_t next_in_head_ = 0;
    char delimiter_ = ' ';
    bool empty_is_missing_ = false;
    bool noted_emptied_ = false;
    long line_ = 0;
    std::vector<std::string_view> cells_;
};

}  // namespace

std::unique_ptr<Source> open_delimited(ByteStream bytes, const Dialect& dialect) {
    return std::make_unique<DelimitedSource>(std::move(bytes), dialect);
}

}  // namespace byparts::samples
