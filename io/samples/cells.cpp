#include "byparts/io/samples/cells.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "byparts/core/characters.hpp"
#include "byparts/io/encoding.hpp"

namespace byparts::samples {
namespace {

using exact::text::is_digit;
constexpr std::size_t nowhere = std::string_view::npos;

bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }

bool plain_number(std::string_view text, double& value) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc::invalid_argument || end != text.data() + text.size()) return false;
    if (error != std::errc()) value = std::strtod(std::string(text).c_str(), nullptr);  // 0 or infinite
    return true;
}

void widen(Digits& digits, std::string_view plain) {
    const std::size_t point = exact::text::skip_while(plain, 0, [](char c) { return c != '.'; });
    const std::size_t at = std::min({plain.find('e'), plain.find('E'), plain.size()});
    std::size_t first = 0;
    while (first < at && (plain[first] < '1' || plain[first] > '9')) ++first;
    const int places = point < at ? static_cast<int>(at - point - 1) : 0;
    const int significant = static_cast<int>(at - first) - (first < point && point < at ? 1 : 0);
    short exponent = 0;
    if (at + 1 < plain.size())
        std::from_chars(&plain[at + (plain[at + 1] == '+' ? 2 : 1)], plain.data() + plain.size(), exponent);
    digits = {std::max(digits.places, places - exponent), std::max(digits.significant, significant)};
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
    return !grouped || run == 3;
}

bool reads_with(std::string_view cell, char mark) {
    std::string plain;
    double value = 0;
    return respell(cell, mark, plain) && plain_number(plain, value);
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
    const bool has_hash = line.find('#') != nowhere;
    for (std::size_t at = 0; at < line.size(); ++at) {
        while (at < line.size() && is_space(line[at]) && (delimiter == ' ' || line[at] != delimiter)) ++at;
        if (at == line.size() || (delimiter == ' ' && line[at] == '#')) break;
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
    // A spreadsheet's errors start like comments: #N/A, #DIV/0!, #NAME?.
    const std::string_view first = line.substr(0, line.find_first_of(",;\t| "));
    if (first.starts_with('#') && first.size() > 2 && marks_missing(first)) return std::nullopt;
    if (line.empty() ||
        !(exact::text::is_one_of(line.front(), "#%!") || line.starts_with("//") || line.starts_with("```")))
        return std::nullopt;
    return line.substr(std::min(line.find_first_not_of("#%!/ "), line.size()));
}

bool marks_missing(std::string_view cell) {
    if (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?')) && cell.size() <= 8 &&
        cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == nowhere)
        return true;
    return cell.empty() ||
           (cell.size() <= 7 &&
            exact::text::is_listed(exact::text::lower_case(std::string(cell)),
                                   " nan -nan na n/a n.a. #n/a #nv <na> null none missing - -- — – . ? "));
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

bool NumberReader::read(std::string_view cell, double& value, Digits* digits) {
    const bool is_plain = comma_ == false || cell.find('.') == nowhere;
    if (!is_plain || !plain_number(cell, value)) {
        if (!comma_ || (!grouped_ && cell.find(*comma_ ? '.' : ',') != nowhere)) learn(cell);
        if (!comma_ && cell.find('.') != nowhere) assume(false);
        const bool comma = comma_.value_or(false);
        if (!grouped_ && cell.find(comma ? '.' : ',') != nowhere) return false;
        if (!respell(cell, comma ? ',' : '.', plain_) || !plain_number(plain_, value)) return false;
        cell = plain_;
    }
    if (digits != nullptr) widen(*digits, cell);
    return true;
}

}  // namespace byparts::samples
