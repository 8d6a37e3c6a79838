#include "byparts/io/text/columns.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/missing.hpp"
#include "byparts/io/text/roles.hpp"
#include "byparts/io/text/value.hpp"

namespace byparts::exact::text {
namespace {

struct RawCell {
    enum class Content { empty, number, missing, text };

    std::size_t first = 0;  // its separator, if it has one
    std::size_t end = 0;
    std::string text;
    Content content = Content::empty;
    bool could_hold_coefficient = false;  // a number that is not whole, or one that a letter spoils
};

using Content = RawCell::Content;

/// No cells if the line is code: it assigns, calls, or lies within brackets.
struct RawLine {
    std::vector<RawCell> cells;
    int number = 0;

    [[nodiscard]] bool holds(Content content) const {
        return std::any_of(cells.begin(), cells.end(),
                           [&](const RawCell& cell) { return cell.content == content; });
    }
};

RawLine split_line(const std::vector<Token>& tokens, std::size_t first, std::size_t end) {
    RawLine line{{{first, first}}, tokens[first].line};
    const auto separates = [](const Token& token) { return token.is(",") || token.is(";"); };
    const bool by_tabs = std::none_of(&tokens[first], &tokens[end], separates);
    for (std::size_t k = first; k < end; ++k) {
        const Token& token = tokens[k];
        if (token.is("=") || token.is("[") || token.is("{") ||
            (token.is("(") && k > first && !token.after_blank && tokens[k - 1].type == Token::Type::name))
            return {};
        if (separates(token) || (by_tabs && token.after_tab && k > first)) line.cells.push_back({k, k});
        RawCell& cell = line.cells.back();
        cell.end = k + 1;
        if (separates(token)) continue;
        cell.text += (token.after_blank && !cell.text.empty() ? " " : "") + token.text;
        const bool is_word = token.type == Token::Type::name || token.type == Token::Type::word;
        if (is_word && (cell.content == Content::empty || !tokens[k - 1].is("*")))
            cell.content = Content::text;
        const bool is_fraction =
            token.type == Token::Type::number && (!token.is_integer() || tokens[k + 1].is("/"));
        cell.could_hold_coefficient =
            cell.could_hold_coefficient || is_fraction ||
            (is_word && !token.after_blank && k > first && tokens[k - 1].type == Token::Type::number);
        if (token.type == Token::Type::number && cell.content == Content::empty)
            cell.content = Content::number;
    }
    for (RawCell& cell : line.cells) {
        const bool is_ornament =
            cell.text.size() > 1 && cell.text.find_first_not_of("-*") == std::string::npos;
        if (!cell.text.empty() && !is_ornament &&
            (marks_missing(cell.text) || is_listed(lower_case(cell.text), " inf -inf infinity ")))
            cell.content = Content::missing;
        const Token& last = tokens[std::max(cell.end, first + 1) - 1];
        if (line.cells.size() == 1 && end == first + 1 && last.type == Token::Type::word && last.text.empty())
            cell.content = Content::missing;
        const bool ends_in_number =
            cell.content == Content::text && last.type == Token::Type::number && last.after_blank;
        if (ends_in_number && is_listed(lower_case(cell.text.substr(0, cell.text.find_first_of(" ."))),
                                        " about approx ca circa around roughly "))
            cell.content = Content::missing;
    }
    return line;
}

std::vector<RawLine> split_lines(const std::vector<Token>& tokens) {
    std::vector<RawLine> lines;
    int open = 0;
    for (std::size_t first = 0, end = 0; first < tokens.size(); first = ++end) {
        const bool inside = open > 0;
        for (; !tokens[end].ends_line(); ++end)
            open = std::max(open + (tokens[end].opens() ? 1 : tokens[end].closes() ? -1 : 0), 0);
        const bool is_code = inside || open > 0;
        if (!is_code || lines.empty() || !lines.back().cells.empty())
            lines.push_back(is_code ? RawLine() : split_line(tokens, first, end));
    }
    return lines;
}

/// Labels such as H, or w1, say what the numbers beside them are.
bool is_label(const RawCell& cell) { return role_of(cell.text).role != Role::unknown; }

class Block {
  public:
    /// Lines `first` to `end` - 1 have numbers.
    Block(const std::vector<RawLine>& lines, std::size_t first, std::size_t end)
        : lines_(lines), first_(first), end_(end) {}

    [[nodiscard]] std::size_t width() const {
        std::size_t most = 0;
        for (std::size_t k = first_; k < end_; ++k) most = std::max(most, lines_[k].cells.size());
        return most;
    }

    [[nodiscard]] bool is_text_column(std::size_t column) const {
        int texts = 0;
        int labels = 0;
        for (std::size_t k = first_; k < end_; ++k) {
            if (column >= lines_[k].cells.size()) continue;
            const RawCell& cell = lines_[k].cells[column];
            if (cell.content == Content::number || cell.could_hold_coefficient) return false;
            texts += cell.content == Content::text ? 1 : 0;
            labels += cell.content == Content::text && is_label(cell) ? 1 : 0;
        }
        // A single row has no columns to speak of: text at its start is its label, and text inside it is a
        // fault.
        if (end_ - first_ == 1 && column + 1 < width()) return false;
        return texts > 0 && (column > 0 || 2 * labels <= texts);
    }

    /// With the heading, if there is one.
    void mark(std::size_t column, std::vector<bool>& dropped) const {
        const bool has_heading = first_ > 0 && lines_[first_ - 1].cells.size() == width();
        for (std::size_t k = first_ - (has_heading ? 1 : 0); k < end_; ++k) {
            const std::vector<RawCell>& cells = lines_[k].cells;
            for (std::size_t t = column < cells.size() ? cells[column].first : 0;
                 column < cells.size() && t < cells[column].end; ++t)
                dropped[t] = true;
        }
    }

    void reject_missing(std::size_t column) const {
        for (std::size_t k = first_; k < end_; ++k) {
            if (column < lines_[k].cells.size() && lines_[k].cells[column].content == Content::missing)
                throw NotData{lines_[k].number,
                              fmt::format("{} is not a number", excerpt(lines_[k].cells[column].text))};
        }
    }

  private:
    const std::vector<RawLine>& lines_;
    std::size_t first_;
    std::size_t end_;
};

}  // namespace

std::vector<std::string> drop_text_columns(std::vector<Token>& tokens) {
    const std::vector<RawLine> lines = split_lines(tokens);
    const auto has_numbers = [](const RawLine& line) { return line.holds(Content::number); };
    const auto is_row = [&](const RawLine& line) {
        return has_numbers(line) || (line.holds(Content::missing) && !line.holds(Content::text));
    };
    std::vector<bool> dropped(tokens.size());
    std::vector<std::string> remarks;
    for (auto first = lines.begin(); (first = std::find_if(first, lines.end(), is_row)) != lines.end();) {
        const auto end = std::find_if_not(first, lines.end(), is_row);
        const Block block(lines, first - lines.begin(), end - lines.begin());
        for (std::size_t column = 0, width = std::any_of(first, end, has_numbers) ? block.width() : 0;
             column < width; ++column) {
            if (!block.is_text_column(column)) {
                block.reject_missing(column);
                continue;
            }
            block.mark(column, dropped);
            remarks.push_back(
                fmt::format("line {}: column {} holds text, and was not used", first->number, column + 1));
        }
        first = end;
    }
    if (!remarks.empty())
        std::erase_if(tokens, [&](const Token& token) { return dropped[&token - tokens.data()]; });
    return remarks;
}

}  // namespace byparts::exact::text
