#include "byparts/io/samples/layout.hpp"

#include <algorithm>
#include <map>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/samples/cells.hpp"
#include "byparts/io/samples/numbered_header.hpp"

namespace byparts::samples {
namespace {

using exact::fail;

enum class Content { number, missing, words };

struct SplitLine {
    std::vector<std::string_view> cells;
    std::vector<Content> contents;
    bool comment = false;
    bool quoted = false;

    [[nodiscard]] bool holds(Content content) const {
        return std::count(contents.begin(), contents.end(), content) > 0;
    }
    [[nodiscard]] bool has_numbers() const { return !comment && holds(Content::number); }
};

/// The lines as one delimiter divides them.
class Division {
  public:
    Division(const std::vector<Line>& lines, char delimiter) : delimiter_(delimiter) {
        std::map<std::size_t, int> widths;
        for (const Line& line : lines) {
            SplitLine& split = lines_.emplace_back();
            const auto comment = line.is_comment ? comment_text(line.text) : std::nullopt;
            split.comment = comment.has_value();
            split.quoted = line.text.starts_with('"');
            split_cells(comment.value_or(line.text), delimiter, split.cells);
            for (const std::string_view cell : split.cells)
                split.contents.push_back(marks_missing(cell)                   ? Content::missing
                                         : NumberReader::could_be_number(cell) ? Content::number
                                                                               : Content::words);
            if (split.has_numbers()) ++widths[split.cells.size()];
        }
        for (const auto& [width, count] : widths) {
            number_lines_ += count;
            if (count >= regular_lines_) std::tie(width_, regular_lines_) = std::pair(width, count);
        }
        std::vector<int> balance(width_);
        for (const SplitLine& line : lines_) {
            for (std::size_t k = 0; line.has_numbers() && line.cells.size() == width_ && k < width_; ++k)
                balance[k] += line.contents[k] == Content::number  ? 1
                              : line.contents[k] == Content::words ? -1
                                                                   : 0;
        }
        for (const int numbers : balance) numeric_.push_back(numbers > 0);
    }

    [[nodiscard]] char delimiter() const { return delimiter_; }
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] int number_lines() const { return number_lines_; }
    [[nodiscard]] bool is_regular() const { return regular_lines_ == number_lines_; }
    [[nodiscard]] const std::vector<SplitLine>& lines() const { return lines_; }
    [[nodiscard]] bool is_numeric(std::size_t column) const { return column < width_ && numeric_[column]; }

    /// How many cells of a line's numeric columns have this content.
    [[nodiscard]] int count(const SplitLine& line, Content content) const {
        int total = 0;
        for (std::size_t k = 0; k < line.cells.size(); ++k)
            total += is_numeric(k) && line.contents[k] == content ? 1 : 0;
        return total;
    }

    /// A line of samples beyond doubt.
    [[nodiscard]] bool is_row(const SplitLine& line) const {
        return line.has_numbers() && line.cells.size() >= width_ && count(line, Content::words) == 0 &&
               count(line, Content::number) > 0;
    }

    /// A line that could name the columns. Names may be numbers, as in "t,10,20", but not the first.
    [[nodiscard]] bool is_header(const SplitLine& line) const {
        if (line.cells.size() < width_ || (delimiter_ == ' ' && line.cells.size() > width_)) return false;
        const std::size_t first = std::find(numeric_.begin(), numeric_.end(), true) - numeric_.begin();
        if (first == width_ || count(line, Content::words) == 0) return false;
        if (line.contents[first] == Content::missing) return !line.holds(Content::number);
        const bool spoiled_number =
            line.holds(Content::number)
                ? line.cells[first].find_first_of("0123456789") != std::string_view::npos
                : exact::text::is_digit(line.cells[first].front());
        return line.contents[first] == Content::words && !spoiled_number;
    }

    /// Under a header, a line such as "about 1.5" is a faulty row and no line of units.
    [[nodiscard]] bool is_spoiled_row(std::size_t index) const {
        const auto ends_in_number = [](std::string_view cell) {
            return NumberReader::could_be_number(cell.substr(cell.rfind(' ') + 1));
        };
        const SplitLine& line = lines_[index];
        return index > 0 && !lines_[index - 1].comment && is_header(lines_[index - 1]) &&
               std::any_of(line.cells.begin(),
                           line.cells.begin() + static_cast<std::ptrdiff_t>(
                                                    delimiter_ == ' ' ? line.cells.size()
                                                                      : std::min(width_, line.cells.size())),
                           [&](std::string_view cell) {
                               return ends_in_number(cell) &&
                                      (width_ > 1 || cell.find_first_of(".,") != std::string_view::npos);
                           });
    }

    /// A row whose samples are all missing, as far as that can be told from a title: it has a time, or a
    /// header above it.
    [[nodiscard]] bool is_label_alone(std::size_t index) const {
        const SplitLine& line = lines_[index];
        if (is_numeric(0) || line.cells.empty() || line.cells.size() > width_ ||
            count(line, Content::words) + count(line, Content::number) > 0)
            return false;
        return TimeReader::could_be_time(line.cells.front()) ||
               (index > 0 && !lines_[index - 1].comment && is_header(lines_[index - 1]));
    }

    /// Such as "-, m/s": the dash is for a number without a unit.
    [[nodiscard]] bool is_line_of_units(const SplitLine& line) const {
        for (std::size_t k = 0; k < line.cells.size(); ++k) {
            if (line.contents[k] != Content::words && !line.cells[k].empty() && line.cells[k] != "-")
                return false;
        }
        return width_ > 1 && line.holds(Content::missing);
    }

    [[nodiscard]] bool has_header() const {
        const auto first =
            std::find_if(lines_.begin(), lines_.end(), [&](const SplitLine& line) { return is_row(line); });
        return std::any_of(lines_.begin(), first, [&](const SplitLine& line) { return is_header(line); });
    }

  private:
    char delimiter_;
    std::vector<SplitLine> lines_;
    std::size_t width_ = 0;
    int number_lines_ = 0;
    int regular_lines_ = 0;
    std::vector<bool> numeric_;
};

/// Rows such as 12,5 are two columns, or one with decimal commas.
bool commas_divide(const Division& by_commas, const Division& by_blanks, const Dialect& dialect,
                   const std::vector<Line>& lines, const std::string& file_name) {
    if (by_blanks.number_lines() < by_commas.number_lines()) return true;
    const auto is_clean = [](const SplitLine& line) {
        return !line.has_numbers() || !line.holds(Content::words);
    };
    const auto& split = by_commas.lines();
    if (!std::all_of(by_blanks.lines().begin(), by_blanks.lines().end(), is_clean))
        return std::all_of(split.begin(), split.end(), is_clean) || by_commas.has_header();
    if (dialect.decimal_comma) return !*dialect.decimal_comma;
    if (by_blanks.width() > 1) return false;
    if (dialect.several_columns || by_commas.has_header()) return true;
    const auto has_point = [](const SplitLine& line) {
        return line.has_numbers() && line.cells.front().find('.') != std::string_view::npos;
    };
    const auto leading_zero = [](const SplitLine& line) {
        return line.has_numbers() && line.cells.size() == 2 && line.cells[1].size() > 1 &&
               line.cells[1][0] == '0' && exact::text::is_digit(line.cells[1][1]);
    };
    if (by_blanks.has_header() || std::any_of(split.begin(), split.end(), leading_zero)) return false;
    if (by_commas.width() > 2 || std::any_of(by_blanks.lines().begin(), by_blanks.lines().end(), has_point))
        return true;
    const auto example = std::find_if(split.begin(), split.end(), [](const SplitLine& line) {
        return line.has_numbers() && line.cells.size() == 2;
    });
    const Line& line = lines[example - split.begin()];
    fail("{}:{}: {} is two columns or one number; say which with --delimiter , or --decimal-comma", file_name,
         line.number, exact::excerpt(line.text));
}

Division divide(const std::vector<Line>& lines, const Dialect& dialect, const std::string& file_name) {
    if (dialect.delimiter) return {lines, *dialect.delimiter};
    for (const Line& line : lines) {
        if (line.text.starts_with("sep=") && line.text.size() == 5) return {lines, line.text.back()};
    }
    Division by_blanks(lines, ' ');
    Division by_commas(lines, ',');
    const int most = std::max(by_blanks.number_lines(), by_commas.number_lines());
    for (const char delimiter : {';', '|', '\t'}) {
        Division division(lines, delimiter);
        const auto ends_cell = [&](const Line& line) {
            return line.text.find(delimiter) != std::string::npos;
        };
        const bool in_use = delimiter == '\t' ? division.width() > 1
                                              : 2 * std::count_if(lines.begin(), lines.end(), ends_cell) >
                                                    division.number_lines();
        // Tabs that only align columns leave empty cells, or blanks between numbers.
        const auto no_wider = [&] {
            return (division.is_regular() && division.width() >= by_blanks.width()) ||
                   !by_blanks.is_regular() || division.has_header();
        };
        if (in_use && division.number_lines() > 0 && 2 * division.number_lines() > most &&
            (delimiter != '\t' || no_wider()))
            return division;
    }
    if (by_commas.width() <= 1 ? by_commas.number_lines() > by_blanks.number_lines()
                               : commas_divide(by_commas, by_blanks, dialect, lines, file_name))
        return by_commas;
    // The name of a single column may hold blanks.
    return by_blanks.width() == 1 && by_blanks.is_regular() ? Division(lines, '\t') : by_blanks;
}

/// The last run of lines that could be a header. Of its lines the first has the names, and later ones units;
/// but over a single column, the earlier ones are titles.
void name_columns(const Division& division, std::size_t first_row, std::vector<Column>& columns) {
    std::vector<const SplitLine*> headers;
    for (std::size_t k = first_row; k-- > 0;) {
        const SplitLine& line = division.lines()[k];
        if (division.is_header(line) && (headers.empty() || !line.comment || headers.back()->comment)) {
            headers.push_back(&line);
        } else if (!headers.empty() && !line.cells.empty()) {
            break;
        }
    }
    if (division.width() > 1 && !headers.empty() && !headers.front()->comment)
        std::reverse(headers.begin(), headers.end());
    for (const SplitLine* header : headers) {
        columns.resize(std::max(columns.size(), header->cells.size()));
        for (std::size_t k = 0; k < header->cells.size(); ++k) {
            std::string name = unquoted(header->cells[k]);
            if (name.ends_with(',')) name.pop_back();
            if (!name.empty()) columns[k].names.push_back(name);
        }
    }
}

/// Faulty rows ahead of the first good one are rows too: they must be reported, not taken for titles.
std::size_t first_faulty_row(const Division& division, std::size_t first) {
    for (std::size_t k = first; k-- > 0;) {
        const SplitLine& line = division.lines()[k];
        if (line.comment || (division.is_line_of_units(line) && !division.is_label_alone(k))) continue;
        if (line.cells.empty()) {
            if (line.quoted && division.width() == 1) first = k;
            continue;
        }
        const bool spoiled = division.is_spoiled_row(k) || division.is_label_alone(k);
        if (division.is_header(line) && !spoiled) break;
        const bool starts_like_number = exact::text::is_digit(exact::text::char_at(line.cells.front(), 0));
        const bool only_gaps = !line.holds(Content::words) && !line.cells.front().starts_with("--") &&
                               !(is_rule(line.cells.front()) && line.cells.size() != division.width());
        if (spoiled || only_gaps ||
            (line.cells.size() == division.width() && (line.has_numbers() || starts_like_number)))
            first = k;
    }
    return first;
}

/// Instruments write their settings, numbers among them, above a line that ends the heading.
void mark_preamble(std::vector<Line>& lines) {
    const auto ends_heading = [](const Line& line) {
        std::string text = exact::text::lower_case(trimmed(line.text).substr(0, 40));
        std::erase_if(text, [](char c) { return !exact::text::is_word(c) || c == '_'; });
        return exact::text::is_listed(text,
                                      " endofheader endheader headerend begindata startdata datastart ") ||
               (text == "data" && line.text.starts_with('['));
    };
    for (auto line = std::find_if(lines.rbegin(), lines.rend(), ends_heading); line != lines.rend(); ++line)
        *line = {"#", line->number, true};
}

/// A rule of hashes is a comment beside another comment. Alone, it may be a number that did not fit its cell.
/// And where only lines that start like comments have numbers, they are rows.
void mark_comments(std::vector<Line>& lines, const Dialect& dialect) {
    const auto is_remark = [&](std::size_t k) {
        return k < lines.size() && comment_text(lines[k].text) && !is_rule(trimmed(lines[k].text));
    };
    const auto is_label = [](const Line& line) {
        return line.text.size() > 1 && line.text[0] == '#' && exact::text::is_word(line.text[1]);
    };
    const bool all_labelled = std::none_of(lines.begin(), lines.end(), [](const Line& line) {
        return !comment_text(line.text) && line.text.find_first_of("0123456789") != std::string::npos;
    });
    for (std::size_t k = 0; k < lines.size(); ++k) {
        const bool lone_rule = is_rule(trimmed(lines[k].text)) && !is_remark(k - 1) && !is_remark(k + 1);
        lines[k].is_comment = comment_text(lines[k].text) &&
                              (dialect.skip_comments || !(lone_rule || (all_labelled && is_label(lines[k]))));
    }
}

}  // namespace

bool Layout::fits(const std::vector<std::string_view>& cells) const {
    bool has_number = false;
    for (std::size_t k = 0; k < cells.size() && cells.size() == width; ++k) {
        if (columns[k].numeric && !NumberReader::could_be_number(cells[k]) && !marks_missing(cells[k]))
            return false;
        has_number = has_number || (columns[k].numeric && !marks_missing(cells[k]));
    }
    return has_number;
}

bool Layout::is_labelled_row(const std::vector<std::string_view>& cells) const {
    return !columns.front().numeric && !columns.front().holds_times && fits(cells);
}

Layout detect_layout(std::vector<Line> lines, const Dialect& dialect, const std::string& file_name) {
    mark_preamble(lines);
    mark_comments(lines, dialect);
    const Division division = divide(lines, dialect, file_name);
    const std::vector<SplitLine>& split = division.lines();
    std::size_t first = std::find_if(split.begin(), split.end(),
                                     [&](const SplitLine& line) { return division.is_row(line); }) -
                        split.begin();
    if (first == split.size())
        fail("{}: there is no column of numbers{}", file_name,
             lines.empty() ? ": it is empty" : fmt::format(" in lines 1 to {}", lines.back().number));

    Layout layout{division.delimiter(), first, true, std::vector<Column>(division.width()), {},
                  division.width()};
    for (std::size_t k = 0; k < division.width(); ++k) {
        layout.columns[k].numeric = division.is_numeric(k);
        layout.columns[k].holds_times =
            !division.is_numeric(k) && TimeReader::could_be_time(split[first].cells[k]);
    }
    first = first_faulty_row(division, first);
    std::vector<std::string_view> cells;
    for (; first > 0 && split[first - 1].comment && !dialect.skip_comments; --first) {
        split_cells(lines[first - 1].text, layout.delimiter, cells);
        if (!layout.is_labelled_row(cells)) break;
    }
    name_columns(division, first, layout.columns);
    const bool has_names = std::any_of(layout.columns.begin(), layout.columns.end(),
                                       [](const Column& column) { return !column.names.empty(); });
    if (!has_names && first + 1 < split.size()) {
        std::vector<std::vector<std::string_view>> rows;
        for (std::size_t k = first; k < split.size(); ++k) {
            if (k == first || split[k].has_numbers()) rows.push_back(split[k].cells);
        }
        const std::optional<bool> header = dialect.header            ? dialect.header
                                           : layout.delimiter == ' ' ? false
                                                                     : has_numbered_header(rows);
        if (!header)
            fail(
                "{}:{}: {} is a row of samples, or the header that pandas gives to unnamed columns; say "
                "which with --header or --no-header",
                file_name, lines[first].number, exact::excerpt(lines[first].text));
        first += *header ? 1 : 0;
    }
    layout.first_row = first;
    for (std::size_t k = first; k + 1 < split.size(); ++k) {
        layout.double_spaced = layout.double_spaced && (split[k].cells.empty() || split[k + 1].cells.empty());
    }
    for (std::size_t k = 0; k < first; ++k) {
        const bool could_be_row =
            split[k].cells.empty()
                ? division.width() == 1 && k + 1 == first && k > 0 && !split[k - 1].comment &&
                      !layout.double_spaced
                : !split[k].comment && (split[k].has_numbers() || !split[k].holds(Content::words));
        if (could_be_row)
            layout.notes.push_back(fmt::format("line {} is taken for part of the header: {}", lines[k].number,
                                               exact::excerpt(lines[k].text)));
    }
    return layout;
}

}  // namespace byparts::samples
