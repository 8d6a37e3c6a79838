#include "byparts/io/samples/cells.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>

#include "byparts/core/characters.hpp"
#include "byparts/io/encoding.hpp"

namespace byparts::samples {
namespace {

using exact::is_spreadsheet_error;
using exact::text::is_digit;
constexpr std::size_t nowhere = std::string_view::npos;

bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

bool plain_number(std::string_view text, double& value) {
    // Out of range, the value is 0 or infinite.
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    return error != std::errc::invalid_argument && end == text.data() + text.size();
}

/// Fortran leaves out the E before an exponent of three digits: 1.9-174.
void restore_exponent(std::string& plain) {
    const std::size_t sign = plain.size() - 4;
    if (plain.size() > 5 && exact::text::is_one_of(plain[sign], "+-") && is_digit(plain[sign - 1]) &&
        plain.find('.') < sign && std::all_of(plain.end() - 3, plain.end(), is_digit))
        plain.insert(sign, "e");
}

/// The cell as from_chars takes it. False if its groups of thousands are not three digits each.
bool respell(std::string_view cell, char mark, std::string& plain) {
    std::string tidy;
    if (std::any_of(cell.begin(), cell.end(), [](char c) { return (c & 0x80) != 0; }))
        cell = trimmed(tidy = exact::plain_typography(cell));
    if (cell.size() > 1 && cell[0] == '+' && cell[1] != '-') cell.remove_prefix(1);
    plain.clear();
    bool whole_part = true;
    std::size_t run = 0;  // digits since the last separator
    bool grouped = false;
    for (std::size_t at = 0; at < cell.size(); ++at) {
        const char c = cell[at];
        if (c != mark && exact::text::is_one_of(c, ",.' ")) {
            const bool leading_zero = !grouped && run > 0 && cell[at - run] == '0';
            if (!whole_part || run == 0 || run > 3 || (grouped && run != 3) || leading_zero) return false;
            grouped = true;
            run = 0;
            continue;
        }
        if (whole_part && at > 0 && !is_digit(c)) whole_part = false;
        if (c == mark) whole_part = false;
        run += whole_part && is_digit(c) ? 1 : 0;
        plain += c == mark ? '.' : c == 'd' || c == 'D' ? 'e' : c;
    }
    restore_exponent(plain);
    return !grouped || run == 3;
}

bool reads_with(std::string_view cell, char mark) {
    std::string plain;
    double value = 0;
    return respell(cell, mark, plain) && plain_number(plain, value);
}

/// The usual line has no remark, and no cell that is empty or has blanks or quotes around it. False for any
/// other.
bool split_plain(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    if (delimiter == ' ' || line.find('#') != nowhere) return false;
    for (std::size_t end = 0; end != nowhere; line.remove_prefix(end + 1)) {
        end = line.find(delimiter);
        const std::string_view cell(line.data(), std::min(end, line.size()));
        if (cell.empty() || cell.front() <= '"' || cell.back() <= '"') return false;
        cells.emplace_back(cell.data(), cell.size());
    }
    return true;
}

std::size_t closing_quote(std::string_view line, std::size_t opening) {
    std::size_t at = line.find('"', opening + 1);
    while (at != nowhere && line.substr(at).starts_with("\"\"")) at = line.find('"', at + 2);
    return at;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && (is_space(text.back()) || text.back() == '\0')) text.remove_suffix(1);
    return text;
}

void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    cells.clear();
    if (split_plain(line, delimiter, cells)) return;
    cells.clear();
    const bool has_hash = line.find('#') != nowhere;
    for (std::size_t at = 0; at < line.size(); ++at) {
        while (at < line.size() && is_space(line[at]) && (delimiter == ' ' || line[at] != delimiter)) ++at;
        if (at == line.size()) break;
        if (delimiter == ' ' && line[at] == '#' && !cells.empty() &&
            !is_spreadsheet_error(line.substr(at, line.find_first_of(" \t", at) - at)))
            break;
        const std::size_t closing = line[at] == '"' ? closing_quote(line, at) : nowhere;
        std::size_t end = closing == nowhere ? at : closing;
        if (delimiter != ' ') end = std::min(line.find(delimiter, end), line.size());
        while (delimiter == ' ' && end < line.size() && !is_space(line[end])) ++end;
        const std::string_view cell = trimmed(line.substr(at, end - at));
        const bool quoted = closing != nowhere && at + cell.size() == closing + 1;
        const std::size_t remark = quoted || !has_hash ? nowhere : cell.find(" # ");
        cells.push_back(quoted              ? trimmed(cell.substr(1, cell.size() - 2))
                        : remark == nowhere ? cell
                                            : trimmed(cell.substr(0, remark)));
        at = remark == nowhere ? end : line.size();
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<std::string_view> comment_text(std::string_view line) {
    if (line.empty() || is_digit(line.front())) return std::nullopt;
    line = trimmed(line);
    if (line.starts_with('#') && !is_rule(line) &&
        is_spreadsheet_error(line.substr(0, line.find_first_of(",;\t| ")))) {
        // Hashes before words open a heading.
        const bool heading = line.starts_with("##") && line.find_first_of("0123456789") == nowhere;
        if (!heading) return std::nullopt;
    }
    if (line.empty() ||
        !(exact::text::is_one_of(line.front(), "#%!") || line.starts_with("//") || line.starts_with("```")))
        return std::nullopt;
    return line.substr(std::min(line.find_first_not_of("#%!/ "), line.size()));
}

bool is_rule(std::string_view line) {
    return line.size() > 2 && exact::text::is_one_of(line.front(), "#*") &&
           line.find_first_not_of(line.front()) == nowhere;
}

std::string unquoted(std::string_view cell) {
    std::string text(cell);
    for (std::size_t at = 0; (at = text.find("\"\"", at)) != nowhere;) text.erase(++at, 1);
    return text;
}

bool NumberReader::could_be_number(std::string_view cell) {
    return !marks_missing(cell) && (reads_with(cell, '.') || reads_with(cell, ','));
}

void NumberReader::learn(std::string_view cell) {
    const bool point = reads_with(cell, '.');
    const bool comma = reads_with(cell, ',');
    if (point == comma) return;
    assume(comma);
    grouped_ = grouped_ || (comma == *comma_ && cell.find(comma ? '.' : ',') != nowhere);
}

bool NumberReader::read(std::string_view& cell, double& value) {
    const bool is_plain = comma_ == false || cell.find('.') == nowhere;
    if (!is_plain || !plain_number(cell, value)) {
        if (!comma_ || (!grouped_ && cell.find(*comma_ ? '.' : ',') != nowhere)) learn(cell);
        if (!comma_ && cell.find('.') != nowhere) assume(false);
        const bool comma = comma_.value_or(false);
        if (!grouped_ && cell.find(comma ? '.' : ',') != nowhere) return false;
        if (!respell(cell, comma ? ',' : '.', plain_) || !plain_number(plain_, value)) return false;
        cell = plain_;
    }

    return true;
}

}  // namespace byparts::samples
