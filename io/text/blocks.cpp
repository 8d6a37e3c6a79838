#include "byparts/io/text/blocks.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/text/roles.hpp"

namespace byparts::exact::text {
namespace {

bool is_separator(const Token& token) { return token.is(",") || token.is(";"); }
bool is_text(const Token& token) {
    return token.type == Token::Type::name || token.type == Token::Type::word;
}

struct Line {
    std::vector<std::string> words;  ///< Cells of text before the numbers.
    std::vector<Value> values;
};

/// The cells of text at the start of a line. Digits and signs that touch a word, as in diag-2-4, belong to
/// it.
std::vector<std::string> read_words(ExpressionParser& parser) {
    std::vector<std::string> words;
    const bool separated = parser.peek().with_commas;
    while (is_separator(parser.peek()) && is_text(parser.peek(1))) ++parser.position;
    for (bool new_cell = true; is_text(parser.peek()) && !parser.assignment_sign(parser.position);) {
        if (new_cell) words.emplace_back();
        words.back() += (new_cell ? "" : " ") + parser.peek().text;
        for (++parser.position;
             !parser.peek().after_blank && !parser.peek().ends_line() && !is_separator(parser.peek());
             ++parser.position) {
            if (parser.peek().opens() || parser.peek().is("*") || parser.peek().is("/")) return {"?"};
            words.back() += parser.peek().text;
        }
        new_cell = !separated || parser.accept(",") || parser.accept(";");
    }
    return words;
}

/// Nothing, and no move, unless the line is words followed by numbers.
std::optional<Line> read_line(ExpressionParser& parser, std::optional<NotData>& failure) {
    const std::size_t start = parser.position;
    const bool separated = parser.peek().with_commas;
    Line line{read_words(parser), {}};
    try {
        if (line.words != std::vector<std::string>{"?"}) line.values = read_row(parser, separated);
        const auto nested = [](const Value& value) {
            return !value.items.empty() || value.type == Value::Type::word;
        };
        parser.accept(".");
        if (parser.peek().ends_line() && std::none_of(line.values.begin(), line.values.end(), nested)) {
            if (parser.peek().type == Token::Type::newline) ++parser.position;
            return line;
        }
        failure = {parser.peek().line,
                   fmt::format("{} is not part of a number", excerpt(parser.peek().text))};
    } catch (const NotData& cause) {
        failure = cause;
    }
    parser.position = start;
    return std::nullopt;
}

/// Rules and borders: a line without a number or a word.
bool skip_ornament(ExpressionParser& parser) {
    std::size_t end = parser.position;
    while (parser.token(end).type == Token::Type::sign && !parser.token(end).opens()) ++end;
    if (end == parser.position || parser.token(end).type != Token::Type::newline) return false;
    parser.position = end + 1;
    return true;
}

/// Lines of numbers without a name of their own, or with the same one, up to a blank line.
void read_more_rows(ExpressionParser& parser, const std::vector<std::string>& label,
                    std::vector<Value>& rows) {
    while (parser.peek().type != Token::Type::end) {
        const std::size_t start = parser.position;
        std::optional<NotData> failure;
        std::optional<Line> line = read_line(parser, failure);
        const Token& lead = parser.peek(parser.peek().is("-") ? 1 : 0);
        if (!line && lead.type == Token::Type::number && (!lead.is_integer() || !is_text(parser.peek(1))))
            throw NotData(*failure);
        if (!line || line->values.empty() || (!line->words.empty() && line->words != label)) {
            parser.position = start;
            return;
        }
        rows.push_back(list_value(std::move(line->values)));
    }
}

/// Columns that are empty in every row are borders.
void drop_left_border(std::vector<Value>& rows) {
    while (std::all_of(rows.begin(), rows.end(), [](const Value& row) {
        return !row.items.empty() && row.items.front().type == Value::Type::blank;
    })) {
        for (Value& row : rows) row.items.erase(row.items.begin());
    }
}

/// A first column that counts 0, 1, 2 or 1, 2, 3 numbers the rows.
bool has_row_numbers(const std::vector<Value>& rows) {
    const Rational& first = rows.front().items.front().cell.value;
    for (int i = 0; i < length(rows); ++i) {
        if (rows[i].items.size() < 2 || rows[i].items.front().cell.value != first + i) return false;
    }
    return rows.size() > 1 && (first.is_zero() || first == 1);
}

std::vector<NamedValue> with_heading(const std::vector<std::string>& heading, std::vector<Value> rows) {
    drop_left_border(rows);
    std::size_t columns = 0;
    for (const Value& row : rows) columns = std::max(columns, row.items.size());
    const auto has_role = [](const std::string& name) { return holds_coefficients(role_of(name).role); };
    if (heading.size() == columns && columns > 1 && std::any_of(heading.begin(), heading.end(), has_role)) {
        std::vector<NamedValue> named;
        for (std::size_t j = 0; j < columns; ++j) {
            named.push_back({heading[j], list_value({})});
            for (Value& row : rows)
                named.back().value.items.push_back(j < row.items.size() ? std::move(row.items[j]) : Value{});
        }
        return named;
    }
    if (has_row_numbers(rows)) {
        for (Value& row : rows) row.items.erase(row.items.begin());
    }
    const std::string title = fmt::format("{}", fmt::join(heading, " "));
    return {{has_role(title) ? title : "", list_value(std::move(rows))}};
}

}  // namespace

std::vector<Value> read_row(ExpressionParser& parser, bool separated) {
    std::vector<Value> values;
    for (bool cell_filled = false;;) {
        if (is_separator(parser.peek())) {
            if (!cell_filled) values.emplace_back();
            cell_filled = false;
            ++parser.position;
        } else if (parser.at_value() && !parser.assignment_sign(parser.position)) {
            values.push_back(parser.sum(separated ? Context::with_commas : Context::with_blanks));
            cell_filled = true;
        } else {
            break;
        }
    }
    while (!values.empty() && values.back().type == Value::Type::blank) values.pop_back();
    return values;
}

Value read_rows(ExpressionParser& parser) {
    std::vector<Value> rows{list_value(read_row(parser, false))};
    if (parser.peek().type == Token::Type::newline) {
        ++parser.position;
        read_more_rows(parser, {}, rows);
    }
    if (rows.size() > 1) return list_value(std::move(rows));
    return rows.front().items.size() == 1 ? std::move(rows.front().items.front()) : std::move(rows.front());
}

std::vector<NamedValue> read_block(ExpressionParser& parser) {
    const std::size_t start = parser.position;
    std::optional<NotData> failure;
    std::optional<Line> line = read_line(parser, failure);
    std::vector<std::string> heading;
    if (line && !line->words.empty() && line->values.empty()) {
        heading = line->words;
        while (skip_ornament(parser)) continue;
        line = read_line(parser, failure);
    }
    // A lone number after words is prose or a page number.
    const bool labelled = line && !line->words.empty();
    if (!line || line->values.empty() ||
        (labelled && line->values.size() == 1 && !split_indices(line->words.back()))) {
        parser.position = start;
        return {};
    }
    if (labelled && line->values.size() == 1) return {{line->words.back(), line->values.front()}};
    std::vector<Value> rows{list_value(std::move(line->values))};
    read_more_rows(parser, line->words, rows);
    if (!labelled) return with_heading(heading, std::move(rows));
    drop_left_border(rows);
    return {{fmt::format("{}", fmt::join(line->words, " ")), list_value(std::move(rows))}};
}

}  // namespace byparts::exact::text
