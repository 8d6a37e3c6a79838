#include "byparts/io/text/expression.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/text/functions.hpp"

namespace byparts::exact::text {
namespace {

using TokenType = Token::Type;

/// Counts a level of recursion for as long as it lives.
class Level {
  public:
    explicit Level(int& depth) : depth_(++depth) {}
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --depth_; }

  private:
    int& depth_;
};

std::string quoted(const Token& token) {
    return token.type == TokenType::end ? "the end of the file"
           : token.ends_line()          ? "the end of the line"
                                        : excerpt(token.text);
}

/// A single item in round brackets is that item, and so is a matrix in any.
Value from_rows(std::vector<Value> rows, bool is_group) {
    if (rows.size() == 1 && rows.front().items.size() == 1 &&
        (is_group || rows.front().items.front().is_matrix()))
        return std::move(rows.front().items.front());
    // Lists on lines of their own are the rows.
    if (rows.size() > 1 && rows.front().is_matrix()) {
        std::vector<Value> all;
        for (Value& row : rows) std::move(row.items.begin(), row.items.end(), std::back_inserter(all));
        return list_value(std::move(all));
    }
    return rows.size() == 1 ? std::move(rows.front()) : list_value(std::move(rows));
}

}  // namespace

bool is_spacing(std::string_view name) {
    return is_listed(name, " h dx dy dz DX hx hy dxi idx ih h_inv dx_inv inv_dx invdx dxinv delta Δx ∆x Δ ");
}

bool ExpressionParser::accept(std::string_view sign) {
    if (!peek().is(sign)) return false;
    ++position;
    return true;
}

void ExpressionParser::skip_newlines() {
    while (peek().type == TokenType::newline) ++position;
}

bool ExpressionParser::at_value() const {
    const Token& next = peek();
    return next.type == TokenType::sign ? next.opens() || next.is("-") || next.is("+") : !next.ends_line();
}

std::size_t ExpressionParser::after_brackets(std::size_t from) {
    int open = 0;
    std::size_t next = from;
    do {
        open += token(next).opens() ? 1 : token(next).closes() ? -1 : 0;
    } while (token(++next).type != TokenType::end && open > 0);
    arithmetic.charge((next - from) / 64, token(from).line);
    return next;
}

std::optional<std::size_t> ExpressionParser::assignment_sign(std::size_t from) {
    if (token(from).type != TokenType::name && token(from).type != TokenType::word) return std::nullopt;
    std::size_t next = from + 1;
    while (token(next).is("(") || token(next).is("[")) next = after_brackets(next);
    if (token(next).type == TokenType::newline && token(next + 1).is("=")) ++next;
    const bool keyed = token(next).is(":") && next == from + 1;
    return token(next).is("=") || token(next).is("<<") || keyed ? std::optional(next) : std::nullopt;
}

/// A product or quotient may go on at the start of the next line.
void ExpressionParser::continue_past_newline() {
    if (peek().type == TokenType::newline && (peek(1).is("/") || peek(1).is("*"))) ++position;
}

Value ExpressionParser::sum(Context context) {
    Value total = product(context);
    while (peek().is("+") || peek().is("-")) {
        const Token& sign = peek();
        if (context == Context::with_blanks && sign.after_blank && !peek(1).after_blank) break;
        ++position;
        skip_newlines();
        total = arithmetic.apply(sign.text[0], std::move(total), product(context), sign.line);
    }
    return total;
}

/// Whether a factor follows without a sign, as in 2(3x - 1), or h diag(...).
bool ExpressionParser::multiplies(Context context, const Value& left) {
    const Token& next = peek();
    if ((next.type != TokenType::name && !next.opens()) || assignment_sign(position)) return false;
    if (!next.after_blank) return left.type == Value::Type::number || next.type == TokenType::name;
    if (context == Context::with_blanks) return false;
    // Two fractions of LaTeX side by side are two values.
    const bool is_fraction = next.is("(") && peek(1).is("(") && !is_spacing(token(position - 1).text);
    if (next.opens()) return context == Context::alone && left.type == Value::Type::number && !is_fraction;
    return is_spacing(next.text) || sheet_.find(next.text) != nullptr ||
           (is_known_function(next.text) && peek(1).opens());
}

Value ExpressionParser::product(Context context) {
    Value total = signed_factor(context);
    for (;;) {
        continue_past_newline();
        const Token& next = peek();
        if (next.is("*") || next.is("/")) {
            // The slash that ends a DATA statement has no divisor.
            if (next.is("/") && (peek(1).is(",") || (peek(1).ends_line() &&
                                                     peek(2).type != TokenType::number && !peek(2).opens())))
                return total;
            ++position;
            skip_newlines();
        } else if (!multiplies(context, total)) {
            return total;
        }
        total =
            arithmetic.apply(next.is("/") ? '/' : '*', std::move(total), signed_factor(context), next.line);
    }
}

Value ExpressionParser::signed_factor(Context context) {
    const Token& first = peek();
    const Level level(depth_);
    if (depth_ > 2 * limits::nesting)
        fail("{}:{}: an expression is nested deeper than the limit of {}", file_name_, first.line,
             limits::nesting);
    if (accept("-") || accept("+")) {
        skip_newlines();
        return first.is("+") ? signed_factor(context)
                             : arithmetic.negated(signed_factor(context), first.line);
    }
    Value base = postfix(primary(context));
    if (!accept("^")) return base;
    return arithmetic.apply('^', std::move(base), signed_factor(context), first.line);
}

Value ExpressionParser::primary(Context context) {
    const Token& first = peek();
    if (first.type == TokenType::name) return named();
    if (first.is("(") && peek(1).type == TokenType::name && is_number_type(peek(1).text) && peek(2).is(")")) {
        position += 3;  // a cast of C
        return signed_factor(context);
    }
    if (first.opens()) return list();
    if (first.type == TokenType::sign || first.ends_line())
        throw NotData{first.line, fmt::format("a number was expected, not {}", quoted(first))};
    ++position;
    if (first.type == TokenType::number) return arithmetic.literal(first.text, first.line, position - 1);
    return {first.type == TokenType::word ? Value::Type::word : Value::Type::ellipsis,
            {0, {first.text, "", first.line}},
            {}};
}

Value ExpressionParser::postfix(Value value) {
    for (const int line = peek().line;;) {
        const bool method = peek().is(".") && peek(1).type == TokenType::name && !peek(1).after_blank;
        if (peek().is("'") || (peek().is(".") && peek(1).is("'")) || (method && peek(1).text == "T")) {
            position += peek().is("'") ? 1 : 2;
            value = transposed(std::move(value), arithmetic, line);
        } else if (method && peek(1).text == "reshape" && peek(2).opens()) {
            position += 2;
            std::vector<Value> shape = arguments();
            if (shape.size() == 1 && !shape.front().items.empty())
                shape = std::vector(std::move(shape.front().items));
            const Value by_columns = call_function(
                "reshape", {std::move(value), shape.empty() ? Value{} : shape.back()}, arithmetic, line);
            value = transposed(by_columns, arithmetic, line);
        } else {
            return value;
        }
    }
}

Value ExpressionParser::named() {
    while ((peek(1).is(".") || peek(1).is("::")) && peek(2).type == TokenType::name && !peek(2).after_blank &&
           peek(2).text != "T")
        position += 2;
    const Token& name = peek();
    ++position;
    const bool is_variable = sheet_.find(name.text) != nullptr;
    if (is_variable || !is_known_function(name.text)) return variable(name.text, name.line);
    if (peek().type == TokenType::number && !peek().after_blank)
        return primary(Context::alone);  // Julia's big"123"
    // Type parameters: static_cast<double>(...), Rational{BigInt}(...), T[...]
    if (peek().is("<")) {
        while (!peek().ends_line() && !accept(">")) ++position;
    } else if (peek().is("{") && token(after_brackets(position)).opens()) {
        position = after_brackets(position);
    }
    accept(".");
    if (!peek().opens()) return variable(name.text, name.line);
    if (!peek().is("(")) return list();
    return call_function(name.text, arguments(), arithmetic, name.line);
}

Value ExpressionParser::variable(const std::string& name, int line) {
    const Subscripts indices = peek().after_blank ? Subscripts{} : subscripts();
    if (indices.list.empty() && is_spacing(name)) {
        const Variable* defined = sheet_.find(name);
        if (defined == nullptr || defined->count() <= 1 || !defined->whole()) {
            used_spacing = true;
            return number_value(1, line);
        }
    }
    Variable* known = sheet_.find(name);
    const Variable* source = known;
    if (known != nullptr) known->referenced = true;
    if (known == nullptr && earlier_pass != nullptr && indices.list.empty())
        source = earlier_pass->find(name);
    if (source != nullptr && indices.list.empty() && source->whole()) {
        if (known == nullptr) sheet_.find_or_add(name, source->line()).assign({}, *source->whole(), 0, name);
        sheet_.find(name)->referenced = true;
        return arithmetic.copy(*source->whole(), line);
    }
    if (const Cell* cell =
            source != nullptr && indices.literal ? source->find(indices.list, indices.base) : nullptr) {
        return arithmetic.copy({Value::Type::number, *cell, {}}, line);
    }
    const bool sample = known == nullptr && indices.literal && indices.list.size() == 1 &&
                        !indices.list.front().range && is_listed(lower_case(name), " u v y fn uu var phi ");
    if (sample && *indices.list.front().start >= 0) {
        arithmetic.charge(*indices.list.front().start, line);
        Value stencil{Value::Type::stencil, {}, std::vector<Value>(*indices.list.front().start)};
        stencil.items.push_back(number_value(1, line));
        return stencil;
    }
    missed_name = missed_name || indices.list.empty();
    throw NotData{line, fmt::format("{} has no value here", excerpt(name + indices.text))};
}

std::vector<Value> ExpressionParser::arguments() {
    const std::size_t end = after_brackets(position) - 1;
    std::vector<Value> values;
    for (++position, skip_newlines(); position < end; accept(","), skip_newlines()) {
        const std::size_t start = position;
        const bool keyword = peek().type == TokenType::name && peek(1).is("=");
        if (keyword) position += 2;
        try {
            if (!keyword || peek().opens()) values.push_back(sum(Context::with_commas));
            if (!keyword || position > start + 2) continue;
        } catch (const NotData&) {
            // A type, a kind or a shape has no numbers of its own.
            for (position = start; position < end && !peek().is(","); ++position) {
                if (peek().type == TokenType::number) throw;
            }
        }
        while (position < end && !peek().is(","))
            position = peek().opens() ? after_brackets(position) : position + 1;
    }
    if (position != end || !peek().closes()) throw NotData{peek().line, "a bracket is not closed"};
    ++position;
    return values;
}

Value ExpressionParser::list() {
    const Token& open = peek();
    ++position;
    // Fortran's [real(wp) :: ...]
    const std::size_t typed =
        peek(1).opens() && peek().type == TokenType::name ? after_brackets(position + 1) : position + 1;
    if (token(typed).is("::") && token(typed + 1).type != TokenType::name) position = typed + 1;

    std::vector<Value> rows(1, list_value({}));
    bool after_comma = false;
    bool separated = false;
    while (!peek().closes()) {
        std::vector<Value>& row = rows.back().items;
        if (peek().type == TokenType::end)
            throw NotData{open.line, fmt::format("the bracket {} is not closed", excerpt(open.text))};
        if (accept(",")) {
            if (after_comma || row.empty()) row.emplace_back();
            after_comma = separated = true;
        } else if (peek().is(";") || peek().type == TokenType::newline) {
            // A comma carries a list over the end of a line of code, but not past the end of a row.
            const bool carried =
                peek().type == TokenType::newline && peek().text.empty() && (after_comma || peek(1).is(","));
            if (!row.empty() && !carried) rows.push_back(list_value({}));
            after_comma = after_comma && carried;
            ++position;
        } else {
            row.push_back(sum(open.with_commas ? Context::with_commas
                              : open.is("(")   ? Context::alone
                                               : Context::with_blanks));
            after_comma = false;
        }
    }
    ++position;
    if (rows.back().items.empty()) rows.pop_back();
    return from_rows(std::move(rows), open.is("(") && !separated);
}

Subscript ExpressionParser::subscript(bool& literal) {
    Subscript result;
    if (!peek().is(":")) {
        const int line = peek().line;
        const Value index = sum(Context::with_commas);
        literal = literal && index.type == Value::Type::number && denominator(index.cell.value) == 1;
        if (literal && abs(index.cell.value) > limits::width) {
            fail("{}:{}: the index {} is past the limit of {}", file_name_, line, to_brief(index.cell.value),
                 limits::width);
        }
        result.start = literal ? numerator(index.cell.value).convert_to<int>() : 0;
    }
    result.range = accept(":");
    while (result.range && !peek().is(",") && !peek().closes() && !peek().ends_line()) ++position;
    return result;
}

Subscripts ExpressionParser::subscripts() {
    Subscripts result;
    const bool missed_before = missed_name;
    while (peek().is("(") || peek().is("[")) {
        const std::size_t end = after_brackets(position);
        for (std::size_t k = position; k < end && result.text.size() < 40; ++k) result.text += token(k).text;
        result.base = peek().is("(") || counts_from_one_ ? 1 : 0;
        try {
            for (++position; result.literal && position + 1 < end; accept(","))
                result.list.push_back(subscript(result.literal));
        } catch (const NotData&) {
            result.literal = false;
        }
        if (result.list.empty()) result.literal = false;
        if (!result.literal) result.list.emplace_back();
        position = end;
    }
    missed_name = missed_before;
    return result;
}

}  // namespace byparts::exact::text
