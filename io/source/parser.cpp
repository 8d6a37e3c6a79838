#include "byparts/io/source/parser.hpp"

#include <utility>

#include "byparts/core/characters.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::source {
namespace {

// Precedence, from the loosest.
enum Precedence { disjunction, conjunction, comparison, ranges, sums, products, no_operator };

/// Gives a variable a value for a while.
template <class Value>
struct Setting {
    Setting(Value& target, Value value) : variable(target), before(std::exchange(target, value)) {}
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;
    ~Setting() { variable = before; }
    Value& variable;
    Value before;
};

bool is_symbol_in(const Token& token, std::string_view characters) {
    return token.type == Token::Type::symbol && token.text.size() == 1 &&
           text::is_one_of(token.text[0], characters);
}

bool ends_expression(const Token& token) {
    return token.type == Token::Type::end || token.type == Token::Type::line_end ||
           is_symbol_in(token, ")]},;=");
}

}  // namespace

Node make_chain(Node left, std::string_view joint, Node right) {
    right.joint = joint;
    const Span span{left.span.begin, right.span.end};
    return make_node(Node::Is::chain, "", span, std::move(left), std::move(right));
}

std::string_view parameter_name(const Node& parameter) {
    const bool is_leaf =
        parameter.is == Node::Is::name || parameter.is == Node::Is::keyed || parameter.parts.empty();
    return is_leaf ? parameter.text : parameter_name(parameter.parts[0]);
}

Node parse(const Tokens& tokens, std::string_view text, Language language) {
    return (has_braces(language)   ? parse_braced
            : is_fortran(language) ? parse_fortran
                                   : parse_script)(tokens, text, language);
}

Parser::Parser(const Tokens& tokens, std::string_view code, Language written_in)
    : text(code), language(written_in), tokens_(tokens.list), closing_(tokens.list.size()) {
    std::vector<int> open;
    for (int k = 0; k < std::ssize(tokens_); ++k) {
        closing_[k] = k;
        if (is_symbol_in(tokens_[k], "([{")) open.push_back(k);
        // No bracket outlasts a statement of these, so one that is left open does no further harm.
        if (tokens_[k].type == Token::Type::line_end && (is_fortran(language) || language == Language::latex))
            open.clear();
        if (!is_symbol_in(tokens_[k], ")]}")) continue;
        const std::string_view opener = tokens_[k].is(")") ? "(" : tokens_[k].is("]") ? "[" : "{";
        for (int back = 1; back <= std::min<int>(std::ssize(open), 3); ++back) {
            if (!tokens_[open[open.size() - back]].is(opener)) continue;
            closing_[open[open.size() - back]] = k;
            open.resize(open.size() - back);
            break;
        }
    }
}

bool Parser::Level::is_too_deep() const { return depth > 2 * limits::nesting; }

const Token& Parser::peek(int ahead) const {
    return tokens_[std::clamp<int>(position + ahead, 0, std::ssize(tokens_) - 1)];
}

bool Parser::next_in(std::string_view words) const {
    return (peek().type == Token::Type::name || peek().type == Token::Type::symbol) &&
           text::is_listed(peek().text, words);
}

const Token& Parser::advance() { return tokens_[at_end() ? position : position++]; }

bool Parser::take(std::string_view spelling) {
    if (!peek().is(spelling)) return false;
    ++position;
    return true;
}

void Parser::skip_line_ends() {
    while (peek().type == Token::Type::line_end) ++position;
}

void Parser::skip_group() {
    position = closing(position);
    advance();
}

bool Parser::skip_template() {
    if (!peek().is("<")) return false;
    constexpr int longest = 60;
    for (int k = 0, open = 0; k < longest; ++k) {
        const Token& token = peek(k);
        open += token.is("<") ? 1 : token.is(">") ? -1 : 0;
        if (open == 0) {
            position += k + 1;
            return true;
        }
        if (token.type == Token::Type::end || is_symbol_in(token, "{})]?;") || token.is("&&") ||
            token.is("||"))
            break;
        k = closing(position + k) - position;
    }
    return false;
}

Node Parser::from(int begin, Node node) const {
    node.span = {begin, std::max(begin, peek(-1).span.end)};
    return node;
}

Node Parser::matches(const Node& subject, Node cases) {
    // The subject is copied for each case, so a long one is left out.
    const Node tested = subject.span.end - subject.span.begin < 200 ? subject : Node{Is::junk};
    return make_chain(tested, cases.is == Is::list ? "in" : "==", std::move(cases));
}

int Parser::level_of(const Token& token) const {
    if (token.type == Token::Type::name && language != Language::c && !is_fortran(language)) {
        const bool python = language == Language::python;
        return python && token.is("or")    ? disjunction
               : python && token.is("and") ? conjunction
               : (python && (token.is("is") || token.is("not"))) ||
                       (token.is("in") && (python || language == Language::julia))
                   ? comparison
                   : no_operator;
    }
    if (token.type != Token::Type::symbol) return no_operator;
    switch (token.text[0]) {
        case '|':
            return disjunction;
        case '&':
            return conjunction;
        case '<':
        case '>':
            return comparison;
        case '=':
        case '!':
            return token.text.size() == 2 && token.text[1] == '=' ? comparison : no_operator;
        case '+':
        case '-':
            return token.text.size() == 1 ? sums : no_operator;
        case '*':
        case '/':
        case '\\':
        case '%':
        case '@':
            return token.text.ends_with('=') ? no_operator : products;
        default:
            return token.is(".*") || token.is("./") ? products : no_operator;
    }
}

/// In a matrix, [a -b] has two entries and [a - b] has one.
bool Parser::starts_next_entry() const {
    return in_matrix_ && peek().spaced && is_symbol_in(peek(), "+-") && !peek(1).spaced;
}

Node Parser::expression() {
    const Level level(*this);
    const int begin = peek().span.begin;
    if (level.is_too_deep()) {
        if (!ends_expression(peek())) skip_group();
        return from(begin, {Is::junk});
    }
    Node node = chain(disjunction);
    if (language == Language::python ? take("if") : language != Language::rust && take("?")) {
        Node second = [&] {
            const Setting choosing(in_choice_, language != Language::python);
            return expression();
        }();
        take(language == Language::python ? "else" : ":");
        if (language == Language::python) std::swap(node, second);
        return from(begin, make_node(Is::choice, "", {}, std::move(node), std::move(second), expression()));
    }
    return node;
}

Node Parser::chain(int level) {
    const auto next = [&] {
        return level == products ? prefixed() : level + 1 == ranges ? range() : chain(level + 1);
    };
    Node first = next();
    const auto goes_on = [&] {
        if (brackets_ > 0 && !in_matrix_) skip_line_ends();
        return level_of(peek()) == level && !starts_next_entry();
    };
    if (!goes_on()) return first;
    Node node = wrapped(Is::chain, std::move(first));
    do {
        std::string_view joint = advance().text;
        if (joint == "is") joint = take("not") ? "!=" : "==";
        if (joint == "not" && take("in")) joint = "not in";
        if (language == Language::julia) skip_line_ends();
        node.parts.push_back(next());
        node.parts.back().joint = level == disjunction ? "||" : level == conjunction ? "&&" : joint;
    } while (goes_on());
    const int begin = node.span.begin;
    return from(begin, std::move(node));
}

Node Parser::range() {
    const int begin = peek().span.begin;
    const auto at_colon = [&] {
        if (language == Language::rust) return peek().is("..") || peek().is("..=");
        return !in_choice_ && (joins_matrices(language) || (brackets_ > 0 && language != Language::c)) &&
               (peek().is(":") ||
                (peek().is("::") && !joins_matrices(language) && language == Language::python));
    };
    const auto bound = [&] {
        return at_colon() || ends_expression(peek()) || peek().is("{") ? Node{} : chain(sums);
    };
    const bool is_julia_symbol =
        language == Language::julia && peek(1).type == Token::Type::name && !peek(1).spaced;
    Node first = at_colon() && !is_julia_symbol ? Node{} : chain(sums);
    if (!at_colon()) return first;
    const std::string_view mark = advance().text;
    Node last = mark == "::" ? Node{} : bound();
    Node step = mark == "::" || (!in_choice_ && language != Language::rust && take(":")) ? bound() : Node{};
    if (joins_matrices(language) && step.is != Is::none) std::swap(step, last);
    const bool exclusive = mark == ".." || language == Language::python;
    return from(begin, make_node(Is::range, exclusive ? ".." : ":", {}, std::move(first), std::move(step),
                                 std::move(last)));
}

/// (double) before an operand.
bool Parser::skip_cast() {
    const int close = closing(position) - position;
    if (language != Language::c || !peek().is("(") || close < 2 || close > 6) return false;
    for (int k = 1; k < close; ++k) {
        if (peek(k).type != Token::Type::name && !(k > 1 && peek(k).is("::"))) return false;
    }
    const Token& next = peek(close + 1);
    if (next.type != Token::Type::number && next.type != Token::Type::name && !next.is("(") &&
        !(next.is("-") && text::is_listed(peek(close - 1).text, " double float real Real REAL real_t ")))
        return false;
    position += close + 1;
    return true;
}

Node Parser::prefixed() {
    const Level level(*this);
    if (brackets_ > 0 && !in_matrix_) skip_line_ends();
    const int begin = peek().span.begin;
    if (level.is_too_deep()) return expression();
    if (skip_cast())
        return from(begin,
                    make_node(Is::prefix, text::is_listed(peek(-2).text, " int long size_t ") ? "+" : "real",
                              {}, prefixed()));
    if (language == Language::python && take("not"))
        return from(begin, make_node(Is::prefix, "!", {}, chain(comparison)));
    if (language == Language::python && take("*"))
        return from(begin, make_node(Is::spread, "", {}, prefixed()));
    if (is_symbol_in(peek(), "+-!~") || (has_braces(language) && next_in(" & * mut new ++ -- "))) {
        const std::string_view sign = advance().text;
        return from(begin, make_node(Is::prefix, sign, {}, prefixed()));
    }
    Node node = postfixed();
    if (!has_braces(language) && (peek().is("^") || peek().is(".^"))) {
        const std::string_view joint = advance().text;
        return make_chain(std::move(node), joint, prefixed());
    }
    // Julia's 2x and (1/2)x.
    const bool is_group = node.is == Is::prefix && node.text == "(";
    const bool has_factor = language == Language::julia && (node.is == Is::number || is_group) &&
                            !peek().spaced && (peek().type == Token::Type::name || peek().is("("));
    return has_factor ? make_chain(std::move(node), "*", prefixed()) : node;
}

Node Parser::postfixed() {
    Node node = operand();
    const int begin = node.span.begin;
    for (int count = 0; count < limits::nesting && take_postfix(node); ++count)
        node = from(begin, std::move(node));
    return node;
}

bool Parser::take_postfix(Node& node) {
    const Token& token = peek();
    if (token.type != Token::Type::symbol && !(language == Language::rust && token.is("as"))) return false;
    if ((token.spaced && (in_matrix_ || language == Language::julia)) || language == Language::toml)
        return false;
    const bool named = node.is == Is::name || node.is == Is::member;
    const auto wrap = [&](Is is, std::string_view name) { node = make_node(is, name, {}, std::move(node)); };
    if (token.is("(") || token.is("[") ||
        (token.is("{") && (named || node.is == Is::index) && !before_block && language != Language::python)) {
        if (node.is == Is::number || (token.is("[") && is_fortran(language))) return false;
        // In Julia, braces hold the parameters of a type, and T[...] is a list of T.
        const bool typed = language == Language::julia && named && token.is("[") &&
                           text::is_listed(node.text, " T Float64 Float32 Rational BigFloat Any Int ");
        Node arguments = typed ? matrix() : bracketed();
        if (typed) {
            node = std::move(arguments);
            return true;
        }
        if (language == Language::julia && token.is("{")) return true;
        wrap(token.is("[") || (token.is("{") && language == Language::matlab) ? Is::index : Is::call,
             token.text);
        std::move(arguments.parts.begin(), arguments.parts.end(), std::back_inserter(node.parts));
    } else if (token.is(".") && peek(1).is("(")) {
        advance();
    } else if ((token.is(".") || (token.is("->") && language == Language::c)) &&
               peek(1).type == Token::Type::name) {
        advance();
        wrap(Is::member, advance().text);
    } else if (token.is("::") && has_braces(language)) {
        advance();
        // A type before "::new" is what tells; a namespace does not.
        if (!skip_template() && !take("new")) node = {Is::name, advance().text};
    } else if ((token.is("::") && language == Language::julia) || token.is("as")) {
        advance();
        if (token.is("as") && peek().text.starts_with('f')) wrap(Is::prefix, "real");
        advance();
        if (language == Language::julia && peek().is("{")) skip_group();
    } else if (token.is("'") || (token.is("...") && language == Language::julia) || token.is("++") ||
               token.is("--")) {
        wrap(token.is("'") ? Is::transpose : token.is("...") ? Is::spread : Is::prefix, advance().text);
    } else if (const int before = position; language == Language::c && named && skip_template()) {
        if (next_in(" ( { :: ")) return true;
        position = before;
        return false;
    } else {
        return language == Language::rust && take("?");
    }
    return true;
}

Node Parser::operand() {
    const Token& token = peek();
    if (ends_expression(token) || (before_block && token.is("{")))
        return {Is::junk, "", {token.span.begin, token.span.begin}};
    if (token.is("[") && joins_matrices(language)) return matrix();
    if (is_symbol_in(token, "([{")) {
        Node list = bracketed();
        const bool is_group =
            token.is("(") && list.parts.size() == 1 && !peek(-2).is(",") && list.parts[0].is != Is::keyed;
        const bool is_made =
            list.parts.size() == 1 && list.parts[0].is == Is::comprehension && !is_fortran(language);
        if (is_group || is_made)
            return from(token.span.begin, make_node(Is::prefix, "(", {}, std::move(list.parts[0])));
        return list;
    }
    advance();
    if (token.is(":") && language == Language::julia && peek().type == Token::Type::name)
        return from(token.span.begin, {Is::string, advance().text});
    return {token.type == Token::Type::number   ? Is::number
            : token.type == Token::Type::string ? Is::string
            : token.type == Token::Type::name   ? Is::name
                                                : Is::junk,
            token.text, token.span};
}

Node Parser::comprehension(Node value) {
    const int begin = value.span.begin;
    Node variable = postfixed();
    if (!take("in")) take("=");
    return from(begin, make_node(Is::comprehension, "", {}, std::move(value), std::move(variable),
                                 chain(disjunction)));
}

Node Parser::item() {
    const int begin = peek().span.begin;
    if (language == Language::c && peek().is(".") && peek(2).is("=")) advance();
    const bool is_key = peek().type == Token::Type::name || peek().type == Token::Type::string ||
                        peek().type == Token::Type::number;
    // The offset of a diagonal, in Julia.
    if (peek().is("-") && peek(1).type == Token::Type::number && !peek(1).spaced && peek(2).is("=>")) {
        const std::string_view key(peek().text.data(), 1 + peek(1).text.size());
        position += 3;
        return from(begin, make_node(Is::keyed, key, {}, expression()));
    }
    if (is_key && (peek(1).is("=") || peek(1).is("=>") || (peek(1).is(":") && in_choice_))) {
        const std::string_view key = advance().text;
        advance();
        skip_line_ends();
        return from(begin, make_node(Is::keyed, key, {}, expression()));
    }
    if (is_fortran(language) && peek().type == Token::Type::name &&
        peek(closing(position + 1) - position + (peek(1).is("(") ? 1 : 0)).is("::")) {
        while (!at_end() && !take("::")) advance();
    }
    Node value = expression();
    skip_line_ends();
    return take("for") ? comprehension(std::move(value)) : value;
}

Node Parser::bracketed() {
    const int close = closing(position);
    const Token& opener = advance();
    Node list{Is::list, opener.text};
    const Setting nested(brackets_, brackets_ + 1);
    const Setting spaced(in_matrix_, false);
    const Setting open(before_block, false);
    const Setting keyed(in_choice_, opener.is("{") && language != Language::matlab);
    for (skip_line_ends(); position < close; skip_line_ends()) {
        const int before = position;
        Node next = item();
        skip_line_ends();
        if (language == Language::rust && opener.is("[") && take(";")) {
            next = wrapped(Is::comprehension, std::move(next), Node{Is::name, "_"},
                           make_node(Is::range, "..", {}, Node{}, Node{}, expression()));
        }
        // What follows an item that ends too soon belongs to it, and spoils it.
        if (position < close && !peek().is(",") && !peek().is(";")) next = wrapped(Is::junk, std::move(next));
        while (position < close && !peek().is(",") && !peek().is(";")) {
            const int stuck = position;
            next.parts.push_back(expression());
            if (position == stuck) advance();
        }
        if (position > before) list.parts.push_back(std::move(next));
        if (position < close) advance();
    }
    position = std::max(position, close + 1);
    // Fortran's implied loop: (value, i = first, last).
    if (const auto size = list.parts.size(); is_fortran(language) && opener.is("(") && size == 3 &&
                                             list.parts[1].is == Is::keyed && list.parts[2].is != Is::keyed &&
                                             peek(-1).is(")")) {
        Node counter{Is::name, list.parts[1].text};
        Node through = make_node(Is::range, ":", {}, std::move(list.parts[1].parts[0]), Node{},
                                 std::move(list.parts[2]));
        list.parts[0] = make_node(Is::comprehension, "", opener.span, std::move(list.parts[0]),
                                  std::move(counter), std::move(through));
        list.parts.resize(1);
        list.text = "[";
    }
    return from(opener.span.begin, std::move(list));
}

Node Parser::matrix() {
    const int close = closing(position);
    const int begin = advance().span.begin;
    const Setting nested(brackets_, brackets_ + 1);
    const Setting spaced(in_matrix_, true);
    const Setting ranged(in_choice_, false);
    Node rows = make_node(Is::matrix, "", {}, Node{Is::list});
    bool has_commas = false;
    while (position < close) {
        std::vector<Node>& row = rows.parts.back().parts;
        const int before = position;
        if (peek().is(",")) {
            // In a table, an empty cell holds its place.
            if (language == Language::latex && (row.empty() || peek(-1).is(","))) row.emplace_back();
            advance();
            has_commas = true;
        } else if (peek().is(";") || at_line_end()) {
            if (!row.empty() && !(has_commas && language == Language::julia))
                rows.parts.push_back({Is::list});
            advance();
        } else if (!row.empty() && take("for")) {
            Node made = comprehension(std::move(row.back()));
            if (position != close) made = wrapped(Is::junk, std::move(made));
            position = std::max(position, close + 1);
            return made;
        } else {
            row.push_back(expression());
            if (position == before) advance();
        }
    }
    position = std::max(position, close + 1);
    if (rows.parts.back().parts.empty()) rows.parts.pop_back();
    if (language == Language::julia && rows.parts.size() == 1 &&
        (has_commas || rows.parts[0].parts.size() == 1))
        return from(begin, {Is::list, "[", {}, std::move(rows.parts[0].parts)});
    return from(begin, std::move(rows));
}

Node Parser::bare_tuple() {
    Node first = expression();
    if (!peek().is(",") || (language != Language::python && language != Language::julia)) return first;
    const int begin = first.span.begin;
    Node tuple = make_node(Is::list, "(", {}, std::move(first));
    while (take(",") && !ends_expression(peek())) tuple.parts.push_back(expression());
    return from(begin, std::move(tuple));
}

Node Parser::simple_statement() {
    const Level level(*this);
    const int before = position;
    const int begin = peek().span.begin;
    Node node = bare_tuple();
    if (language == Language::python && node.is != Is::junk && take(":")) expression();
    if (!level.is_too_deep() && peek().type == Token::Type::symbol && next_in(" = += -= *= /= ")) {
        const std::string_view assigns = advance().text;
        if (language == Language::julia) skip_line_ends();
        return from(begin, make_node(Is::assignment, assigns, {}, std::move(node),
                                     ends_expression(peek()) ? Node{Is::junk} : simple_statement()));
    }
    if (position == before) advance();
    return node;
}

}  // namespace byparts::exact::source
