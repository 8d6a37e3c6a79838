#include "byparts/io/samples/rows.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::samples {

using exact::fail;

RowReader::RowReader(ByteStream bytes, Dialect dialect, std::vector<std::string>& notes)
    : stream_(std::move(bytes)), dialect_(std::move(dialect)), notes_(notes) {
    read_head();
    layout_ = detect_layout(head_, dialect_, stream_.name());
    next_in_head_ = layout_.first_row;
    notes_ = layout_.notes;
    suggests_decimal_comma_ =
        layout_.delimiter == ';' && head_[next_in_head_].text.find(',') != std::string::npos;
    if (layout_.columns.size() > 1 && layout_.columns.front().names.empty()) turn_single_row();
}

/// Enough lines to tell the layout by, past any amount of commentary.
void RowReader::read_head() {
    constexpr std::size_t most_bytes = std::size_t{1} << 20U;
    std::size_t bytes = 0;
    std::string_view line;
    for (int with_digits = 0; with_digits < 300 && bytes < most_bytes && stream_.next(line);) {
        if (stream_.number() <= dialect_.skipped_lines.value_or(0)) continue;
        if (trimmed(line).find('\0') != std::string_view::npos)
            fail("{} is not a text file: it holds NUL bytes", stream_.name());
        head_.push_back({std::string(line), stream_.number()});
        bytes += line.size() + sizeof(Line);
        with_digits +=
            !comment_text(line) && line.find_first_of("0123456789") != std::string_view::npos ? 1 : 0;
    }
}

/// A file of one row holds its samples side by side.
void RowReader::turn_single_row() {
    const auto is_blank = [](const Line& line) {
        return trimmed(line.text).empty() ||
               (comment_text(line.text) && !exact::text::is_word(exact::text::char_at(line.text, 1)));
    };
    if (!std::all_of(head_.begin() + static_cast<std::ptrdiff_t>(next_in_head_) + 1, head_.end(), is_blank))
        return;
    for (std::string_view line; stream_.next(line);) {
        if (!is_blank(head_.emplace_back(Line{std::string(line), stream_.number()}))) return;
        head_.pop_back();
    }
    const Line row = head_[next_in_head_];
    split_cells(row.text, layout_.delimiter, cells_);
    head_.clear();
    for (const std::string_view cell : cells_)
        head_.push_back({cell.empty() ? "NA" : std::string(cell), row.number});
    next_in_head_ = 0;
    layout_ = {'\t', 0, false, {Column{{}, true}}, {}, 1};
}

void RowReader::for_each_in_head(const std::function<void(const Cells&)>& visit) const {
    Cells cells;
    for (std::size_t k = next_in_head_; k < head_.size(); ++k) {
        split_cells(head_[k].text, layout_.delimiter, cells);
        if (!comment_text(head_[k].text) || layout_.is_labelled_row(cells)) visit(cells);
    }
}

std::string RowReader::place() const { return fmt::format("{}:{}", stream_.name(), line_ - missing_rows_); }

bool RowReader::next_line(std::string_view& line) {
    if (next_in_head_ < head_.size()) {
        line_ = head_[next_in_head_].number;
        line = head_[next_in_head_++].text;
        return true;
    }
    if (!stream_.next(line)) return false;
    line_ = stream_.number();
    return true;
}

/// `cells_` are those of the whole line.
bool RowReader::is_comment(std::string_view line, Between& between) {
    const auto text = comment_text(line);
    if (!text || dialect_.skip_comments) return text.has_value();
    if (is_rule(trimmed(line))) return after_comment_ || layout_.width > 1;
    if (layout_.is_labelled_row(cells_)) return false;
    split_cells(*text, layout_.delimiter, cells_);
    if (between.commented_row == 0 && layout_.fits(cells_)) between.commented_row = line_;
    return true;
}

/// A remark or a total under the samples.
bool RowReader::is_footer() const {
    const std::string_view first = cells_.front();
    if (first.empty()) return false;
    if (is_rule(first)) return cells_.size() == 1 && layout_.width > 1 && layout_.delimiter == ' ';
    if (!exact::text::is_ascii_letter(first.front()) || marks_missing(first)) return false;
    const std::string word = exact::text::lower_case(std::string(first.substr(0, first.find_first_of(" :"))));
    if (exact::text::is_listed(word, " total totals sum mean average ")) return true;
    return layout_.columns.front().numeric && !NumberReader::could_be_number(first) &&
           (layout_.columns.size() > 1 ? cells_.size() != layout_.width
                                       : first.find(' ') != std::string_view::npos);
}

/// Whether the first column, which rises in the first lines, is back at its first value.
bool RowReader::starts_again() const {
    if (layout_.width == 1 || cells_.front() != first_cell_) return false;
    const std::size_t second = layout_.first_row + 1;
    Cells cells;
    if (second < head_.size()) split_cells(head_[second].text, layout_.delimiter, cells);
    return !cells.empty() && cells.front() != first_cell_ &&
           (layout_.columns.front().numeric || layout_.columns.front().holds_times);
}

void RowReader::note_once(bool& noted, std::string note) {
    if (!std::exchange(noted, true)) notes_.push_back(std::move(note));
}

/// Other lines are harmless at the end of the file, so they are judged when a row follows.
void RowReader::judge(const Between& between, bool has_positions) {
    const std::string& file = stream_.name();
    if (between.footer != 0) fail("{}:{}: there is text where samples should be", file, between.footer);
    if (between.commented_row != 0 && rows_read_ > 0) {
        if (!has_positions)
            fail(
                "{}:{}: a row is commented out, which would shift the samples after it; give --x, or pass "
                "over it with --skip-comments",
                file, between.commented_row);
        note_once(noted_comment_,
                  fmt::format("line {} is a row that is commented out, and such lines were passed over",
                              between.commented_row));
    }
    if (between.empty != 0 && !dialect_.skip_empty) {
        if (layout_.columns.size() == 1) {
            missing_rows_ = layout_.double_spaced ? 0 : between.empty_count;
        } else if (between.empty_count >= (layout_.double_spaced ? 4 : 2) || starts_again()) {
            if (rows_read_ > 0)
                fail(
                    "{}:{}: a second data set starts after these empty lines; cut one out, or join them with "
                    "--skip-empty",
                    file, between.empty);
        } else if (!layout_.double_spaced) {
            note_once(noted_empty_,
                      fmt::format("line {} is empty, and such lines were passed over", between.empty));
        }
    }
    if (between.emptied == 0) return;
    if (dialect_.allows_gaps && !dialect_.skip_empty) {
        missing_rows_ = between.emptied_count;
    } else {
        note_once(noted_emptied_, fmt::format("line {} has only empty cells, and such lines were passed over",
                                              between.emptied));
    }
}

bool RowReader::next(bool has_positions) {
    if (missing_rows_ > 0) return --missing_rows_ >= 0;
    Between between;
    bool skipped = false;
    for (std::string_view line; next_line(line); skipped = true) {
        split_cells(line, layout_.delimiter, cells_);
        const bool starts_with_digit = !line.empty() && exact::text::is_digit(line.front());
        after_comment_ = !starts_with_digit && is_comment(line, between);
        if (after_comment_) continue;
        if (cells_.empty()) {
            const bool empty = trimmed(line).empty() || layout_.columns.size() == 1;
            if (++(empty ? between.empty_count : between.emptied_count) == 1)
                (empty ? between.empty : between.emptied) = line_;
        } else if (!starts_with_digit && is_footer()) {
            if (between.footer == 0) between.footer = line_;
        } else {
            if (skipped) judge(between, has_positions);
            const std::size_t count = layout_.columns.size();
            if (cells_.size() > count || (layout_.delimiter == ' ' && cells_.size() < count))
                fail("{}:{}: {}the line has {} cells, but the file has {} {}", stream_.name(), line_,
                     cells_.size() < count ? "a sample is missing: " : "", cells_.size(), count,
                     count == 1 ? "column" : "columns");
            if (rows_read_++ == 0) first_cell_ = cells_.front();
            return true;
        }
    }
    if (between.footer != 0)
        notes_.push_back(fmt::format("the text from line {} on is taken for a footer", between.footer));
    return false;
}

}  // namespace byparts::samples
