#include "byparts/io/text/statements.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/text/blocks.hpp"
#include "byparts/io/text/expression.hpp"
#include "byparts/io/text/functions.hpp"
#include "byparts/io/text/roles.hpp"

namespace byparts::exact::text {
namespace {

class StatementReader {
  public:
    StatementReader(const std::vector<Token>& tokens, const std::string& file_name, bool counts_from_one,
                    const std::set<std::string>& set_aside, const Sheet* earlier_pass)
        : file_name_(file_name),
          set_aside_(set_aside),
          sheet_{earlier_pass != nullptr ? earlier_pass->provenance
                                         : std::make_shared<Provenance>(tokens.size())},
          parser_(tokens, sheet_, file_name, counts_from_one),
          used_(tokens.size()) {
        parser_.earlier_pass = earlier_pass;
    }

    void run() {
        while (parser_.peek().type != Token::Type::end) {
            const std::size_t start = parser_.position;
            if (start == 0 || parser_.token(start - 1).ends_line()) {
                line_start_ = start;
                declaring_ = false;
                if (block()) continue;
            }
            if (assignment() || bare_list() || data_statement()) continue;
            const Token& passed = parser_.token(start);
            declaring_ =
                !passed.is(";") && (declaring_ || passed.is("::") ||
                                    (passed.type == Token::Type::name && is_declaration_word(passed.text)));
            parser_.position = start + 1;
            if (declaring_ && passed.type == Token::Type::name) pass_over_sizes();
        }
        for (std::size_t k = 0; k < used_.size(); ++k) {
            if (!used_[k] && parser_.token(k).type == Token::Type::number)
                ++sheet_.unused[parser_.token(k).line];
        }
        if (parser_.used_spacing) sheet_.remarks.emplace_back("the spacing is taken to be 1");
    }

    [[nodiscard]] bool missed_name() const { return parser_.missed_name; }
    [[nodiscard]] const Sheet& sheet() const { return sheet_; }

    /// The sheet, unless an entry of a table could not be read.
    Sheet finish() {
        if (broken_entry_) fail("{}:{}: {}", file_name_, broken_entry_->line, broken_entry_->cause);
        return std::move(sheet_);
    }

  private:
    static bool is_declaration_word(std::string_view word) {
        return is_listed(lower_case(word),
                         " const constexpr static double float real parameter dimension auto let ");
    }

    void mark_used(std::size_t from) {
        std::fill(used_.begin() + static_cast<std::ptrdiff_t>(from),
                  used_.begin() + static_cast<std::ptrdiff_t>(std::min(parser_.position, used_.size())),
                  true);
    }

    /// In "real :: d(4, 6)" the numbers are no coefficients.
    void pass_over_sizes() {
        const std::size_t start = parser_.position;
        if (start < 2 || !parser_.token(start - 2).is("::") || !parser_.peek().is("(") ||
            numbers_between(start, parser_.after_brackets(start)) > 2)
            return;
        parser_.position = parser_.after_brackets(start);
        mark_used(start);
    }

    void note_failure(const NotData& failure, bool in_table) {
        if (!sheet_.first_failure) sheet_.first_failure = failure;
        if (in_table && !broken_entry_) broken_entry_ = failure;
    }

    Variable& unnamed(int line) {
        Variable& variable = sheet_.find_or_add(fmt::format("block{}", ++unnamed_count_), line);
        variable.named = false;
        return variable;
    }

    bool block() {
        const std::size_t start = parser_.position;
        const int line = parser_.peek().line;
        try {
            const std::vector<NamedValue> values = read_block(parser_);
            for (const auto& [name, value] : values)
                (name.empty() ? unnamed(line) : sheet_.find_or_add(name, line)).assign({}, value, 0, name);
            if (!values.empty())
                sheet_.statements.push_back({values.size() == 1 ? values.front().name : "", line, start,
                                             parser_.position, false, true, true});
        } catch (const NotData& failure) {
            note_failure(failure, true);
            parser_.position = start;
        }
        mark_used(start);
        return parser_.position > start;
    }

    [[nodiscard]] int numbers_between(std::size_t from, std::size_t to) const {
        int count = 0;
        for (std::size_t k = from; k < to; ++k) {
            if (parser_.token(k).is("=")) return 0;
            count += parser_.token(k).type == Token::Type::number ? 1 : 0;
        }
        return count;
    }

    /// A list in brackets that is assigned to nothing.
    bool bare_list() {
        const std::size_t start = parser_.position;
        const Token& first = parser_.peek();
        const bool call = first.type == Token::Type::name && is_known_function(first.text) &&
                          parser_.peek(1).opens() && !is_number_type(first.text);
        const bool standing_free = start == 0 || parser_.token(start - 1).ends_line() ||
                                   parser_.token(start - 1).text == "return" ||
                                   parser_.token(start - 1).is(".");
        if (!standing_free || !(first.opens() || call || first.type == Token::Type::number)) return false;
        try {
            const Value value = parser_.sum(Context::alone);
            if (value.type == Value::Type::list && numbers_between(start, parser_.position) >= 2) {
                unnamed(first.line).assign({}, value, 0, "");
                sheet_.statements.push_back({"", first.line, start, parser_.position, false, true});
                mark_used(start);
                return true;
            }
        } catch (const NotData& failure) {
            note_failure(failure, false);
        }
        parser_.position = start;
        return false;
    }

    /// Fortran's DATA h / 1, 2, 3 /.
    bool data_statement() {
        const std::size_t start = parser_.position;
        const Token& name = parser_.peek(1);
        if (lower_case(parser_.peek().text) != "data" || name.type != Token::Type::name) return false;
        parser_.position += 2;
        const Subscripts subscripts = parser_.subscripts();
        if (!subscripts.literal || !parser_.accept("/")) return false;
        const std::size_t value_start = parser_.position;
        try {
            std::vector<Value> values = read_row(parser_, true);
            const Value value =
                values.size() == 1 ? std::move(values.front()) : list_value(std::move(values));
            sheet_.find_or_add(name.text, name.line)
                .assign(subscripts.list, value, 1, name.text + subscripts.text);
            sheet_.statements.push_back({name.text, name.line, value_start, parser_.position,
                                         !subscripts.list.empty(), true, true, start});
            mark_used(start);
        } catch (const NotData& failure) {
            note_failure(failure, true);
        }
        return true;
    }

    /// Past the sign of an assignment that starts here. Also for "h: type = ..." and C++'s "type h{...}".
    std::optional<std::size_t> start_of_value() {
        const std::size_t start = parser_.position;
        const auto sign = parser_.assignment_sign(start);
        if (!sign) {
            const bool typed = start > 0 && (declaring_ || parser_.token(start - 1).is(">")) &&
                               parser_.peek().type == Token::Type::name;
            return typed && parser_.peek(1).is("{") && role_of(parser_.peek().text).role != Role::unknown
                       ? std::optional(start + 1)
                       : std::nullopt;
        }
        std::size_t next = *sign + 1;
        const Token& type = parser_.token(next);
        if (!parser_.token(*sign).is(":") ||
            !(type.opens() || is_known_function(type.text) || is_listed(type.text, " str Final ")))
            return next;
        if (!type.opens()) ++next;
        if (parser_.token(next).opens()) next = parser_.after_brackets(next);
        declaring_ = declaring_ || parser_.token(next).is("=");
        return parser_.token(next).is("=") ? next + 1 : *sign + 1;
    }

    /// A value, or a list or rows of them without brackets.
    Value right_side(int depth) {
        const bool on_next_line = parser_.peek().ends_line();
        parser_.skip_newlines();
        const std::size_t start = parser_.position;
        const bool negative = parser_.accept("-");
        if (const auto sign = parser_.assignment_sign(parser_.position);
            sign && parser_.token(*sign).is("=") && depth < limits::nesting) {
            return assign(*sign + 1, negative, depth + 1);  // a = -b = 1/2
        }
        parser_.position = start;
        Value value = parser_.sum(Context::alone);
        if (value.type != Value::Type::number) return value;
        const bool stacked = parser_.position == start + (negative ? 2 : 1) &&
                             parser_.token(parser_.position - 1).is_integer() && is_lone_denominator();
        if (stacked) {
            parser_.position += 2;
            const Token& below = parser_.token(parser_.position - 1);
            value = parser_.arithmetic.apply(
                '/', std::move(value),
                parser_.arithmetic.literal(below.text, below.line, parser_.position - 1), below.line);
        }
        const std::size_t end = parser_.position;
        if (stacked || !(on_next_line || continues_row())) {
            parser_.position = end;
            return value;
        }
        parser_.position = start;
        return read_rows(parser_);
    }

    /// A PDF puts the denominator on a line of its own, or at the start of the next.
    bool is_lone_denominator() {
        const Token& below = parser_.peek(1);
        const Token& after = parser_.peek(2);
        const bool ends = after.is(",") || after.is(";") || after.is(".") ||
                          after.type == Token::Type::name ||
                          (after.ends_line() && parser_.peek(3).type != Token::Type::number);
        return parser_.peek().type == Token::Type::newline &&
               (below.is_integer() || below.text.ends_with('.')) && below.type == Token::Type::number &&
               below.text != "0" && ends;
    }

    bool continues_row() {
        if (parser_.accept(",") && parser_.peek().type == Token::Type::newline && parser_.peek().text.empty())
            ++parser_.position;
        return parser_.at_value() && parser_.peek().type != Token::Type::name &&
               parser_.peek().type != Token::Type::word;
    }

    /// Reads the target at the parser's position and the value at `value_start`. Returns what was assigned,
    /// with its sign undone.
    Value assign(std::size_t value_start, bool negative, int depth) {
        const std::size_t start = parser_.position++;
        const Token& name = parser_.token(start);
        Subscripts subscripts = parser_.subscripts();
        parser_.position = value_start;
        const auto whole_range = [](const Subscript& s) { return s.range; };
        const bool slice = std::any_of(subscripts.list.begin(), subscripts.list.end(), whole_range);
        const bool braces = parser_.peek().is("{") && !slice;
        Value written = right_side(depth);
        Value value = negative
                          ? parser_.arithmetic.negated(parser_.arithmetic.copy(written, name.line), name.line)
                          : parser_.arithmetic.copy(written, name.line);
        if ((declaring_ || braces) && value.type == Value::Type::list) {
            // The subscripts of a declaration are sizes.
            const std::optional<int> rows =
                subscripts.literal && subscripts.list.size() == 2 && !value.is_matrix()
                    ? subscripts.list.front().start
                    : std::nullopt;
            if (rows > 0) value = reshaped(std::move(value), *rows, subscripts.base == 0, name.line);
            subscripts = {};
        }
        // Of a = b = 1/2, the innermost has the numbers.
        if (sheet_.statements.empty() || sheet_.statements.back().value < value_start)
            sheet_.statements.push_back({name.text, name.line, value_start, parser_.position,
                                         !subscripts.list.empty(), false, false, start});
        if (value.type == Value::Type::stencil)
            return assign_stencil(subscripts, std::move(value), name.line);
        const auto from_the_end = [&](const Subscript& s) {
            return s.start < 0 && s.start && role_of(name.text).role != Role::interior;
        };
        const bool fills = value.type == Value::Type::number && slice;
        if (!subscripts.literal || fills ||
            std::any_of(subscripts.list.begin(), subscripts.list.end(), from_the_end))
            return written;
        sheet_.find_or_add(name.text, name.line)
            .assign(subscripts.list, value, subscripts.base, name.text + subscripts.text);
        sheet_.statements.back().stored = true;
        mark_used(declaring_ ? line_start_ : start);
        line_start_ = parser_.position;
        return written;
    }

    /// du(1) = 0.5*u(3) - 0.5*u(1) is a row of D.
    Value assign_stencil(const Subscripts& subscripts, Value stencil, int line) {
        if (!subscripts.literal || subscripts.list.size() != 1 || subscripts.list.front().range)
            return stencil;
        for (int j = 0; j < length(stencil.items); ++j) {
            if (stencil.items[j].type == Value::Type::number)
                sheet_.find_or_add("D", line).assign({subscripts.list.front(), {j}}, stencil.items[j],
                                                     subscripts.base, "");
        }
        sheet_.statements.back().stored = true;
        mark_used(line_start_);
        return stencil;
    }

    std::size_t end_of_statement(std::size_t from) {
        while (!parser_.token(from).ends_line() && !parser_.token(from).is(";") &&
               !parser_.token(from).closes())
            from = parser_.token(from).opens() ? parser_.after_brackets(from) : from + 1;
        return from;
    }

    bool assignment() {
        const std::size_t start = parser_.position;
        const auto value_start = start_of_value();
        if (!value_start) return false;
        try {
            assign(*value_start, false, 0);
        } catch (const NotData& failure) {
            // Code may compute with a table in ways that are not read. An entry or a list of numbers must be.
            parser_.position = start + 1;
            const Subscripts subscripts = parser_.subscripts();
            const std::string& name = parser_.token(start).text;
            const bool one_entry = subscripts.list.empty()
                                       ? split_indices(name).has_value()
                                       : subscripts.literal && !subscripts.list.back().range;
            const Role role =
                role_of(one_entry && subscripts.list.empty() ? split_indices(name)->stem : name).role;
            const bool literal_list =
                parser_.token(*value_start).opens() &&
                numbers_between(*value_start, parser_.after_brackets(*value_start)) >= 3;
            note_failure(
                {failure.line, fmt::format("in {}, {}", excerpt(name + subscripts.text), failure.cause)},
                holds_coefficients(role) && (one_entry || literal_list) && !set_aside_.contains(name));
            sheet_.statements.push_back({name, parser_.token(start).line, *value_start,
                                         end_of_statement(*value_start), !subscripts.list.empty(), false,
                                         false, start});
            parser_.position = *value_start;
        }
        return true;
    }

    const std::string& file_name_;
    const std::set<std::string>& set_aside_;
    Sheet sheet_;
    ExpressionParser parser_;
    std::vector<bool> used_;
    std::size_t line_start_ = 0;
    bool declaring_ = false;
    int unnamed_count_ = 0;
    std::optional<NotData> broken_entry_;
};

}  // namespace

Sheet read_sheet(const std::vector<Token>& tokens, const std::string& file_name, bool counts_from_one,
                 const std::set<std::string>& set_aside) {
    StatementReader first(tokens, file_name, counts_from_one, set_aside, nullptr);
    first.run();
    if (!first.missed_name()) return first.finish();
    // In print, free parameters often get their values after the formulas.
    StatementReader second(tokens, file_name, counts_from_one, set_aside, &first.sheet());
    second.run();
    return second.finish();
}

}  // namespace byparts::exact::text
