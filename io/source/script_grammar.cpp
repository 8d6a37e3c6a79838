// The statements of MATLAB and Julia, whose blocks close with "end"; of Python, whose blocks are indented;
// and of TOML and LaTeX, which only assign.
#include "byparts/io/source/parser.hpp"

namespace byparts::exact::source {
namespace {

class ScriptGrammar : Parser {
  public:
    using Parser::Parser;

    Node file() {
        Node block{Is::block};
        while (!at_end()) {
            const int before = position;
            block.parts.push_back(only_assigns() ? section() : statements(-1));
            if (position == before) advance();
        }
        return block;
    }

  private:
    [[nodiscard]] bool only_assigns() const {
        return language == Language::toml || language == Language::latex;
    }
    [[nodiscard]] bool is_python() const { return language == Language::python; }

    void skip_separators() {
        while (peek().type == Token::Type::line_end || peek().is(";") || peek().is(",")) advance();
    }

    void skip_line() {
        while (!at_line_end() && !peek().is(";")) skip_group();
    }

    /// The indentation, if the next token starts its line.
    [[nodiscard]] int indentation() const {
        if (position > 0 && peek(-1).type != Token::Type::line_end) return std::numeric_limits<int>::max();
        return peek().span.begin - (position > 0 ? peek(-1).span.end + 1 : 0);
    }

    /// A MATLAB function may end where the next begins. An indented one is nested.
    [[nodiscard]] bool at_block_end(int outer) const {
        if (is_python()) return indentation() <= outer;
        return next_in(" end endif endfor endwhile endfunction endswitch else elseif catch finally ") ||
               (language == Language::matlab &&
                (next_in(" case otherwise ") || (outer >= 0 && peek().is("function") && indentation() == 0)));
    }

    /// `outer` is the indentation of the statement that holds them.
    Node statements(int outer) {
        const int begin = peek().span.begin;
        Node block{Is::block};
        for (skip_separators(); !at_end() && !at_block_end(outer); skip_separators())
            block.parts.push_back(statement());
        return from(begin, std::move(block));
    }

    /// The block after a header.
    Node body(int outer) {
        while (is_python() && !at_line_end() && !take(":")) skip_group();
        return statements(outer);
    }

    Node closed(Node node) {
        if (!is_python() && peek().text.starts_with("end")) advance();
        return node;
    }

    Node statement() {
        const Level level(*this);
        const int begin = peek().span.begin;
        const int before = position;
        Node node = level.is_too_deep() ? Node{Is::junk} : any_statement(is_python() ? indentation() : 0);
        if (position == before) skip_group();
        return from(begin, std::move(node));
    }

    Node any_statement(int outer) {
        const bool julia = language == Language::julia;
        while (julia && next_in(" const local global mutable ")) advance();
        if (take("if")) return branch(outer);
        if (take("for") || take("parfor")) return loop(outer);
        if (take("while"))
            return closed(
                make_node(Is::loop, "", {}, Node{}, make_node(Is::junk, "", {}, expression()), body(outer)));
        if (is_python() ? take("def") : take("function") || (julia && take("macro"))) return function(outer);
        if (language == Language::matlab ? take("switch")
                                         : is_python() && peek(1).spaced && !peek(1).is("=") && take("match"))
            return cases(outer);
        if (next_in(" return break continue ")) {
            const std::string_view word = advance().text;
            return make_node(Is::leave, word, {},
                             at_line_end() || next_in(" ; , end ") ? Node{} : simple_statement());
        }
        const bool opens_scope = is_python() ? peek().is("class")
                                 : julia     ? next_in(" module struct abstract let ")
                                             : peek().is("classdef");
        const bool opens_block = is_python() ? next_in(" try except finally with else ")
                                 : julia     ? next_in(" begin try quote do ")
                                         : next_in(" try properties methods arguments ") && !peek(1).is("=");
        if (opens_scope || opens_block) return enclosure(opens_scope, outer);
        if (next_in(" import from using export ") && !peek(1).is("=")) {
            skip_line();
            return {};
        }
        Node node = simple_statement();
        // Julia's f(x) = value.
        if (!julia || node.is != Is::assignment || node.parts[0].is != Is::call) return node;
        return with_signature(std::move(node.parts[0]), {Is::list}, std::move(node.parts[1]));
    }

    Node enclosure(bool is_scope, int outer) {
        const bool is_abstract = advance().is("abstract");
        const std::string_view name = peek().text;
        while (is_abstract && !at_end() && !peek().is("end")) advance();
        Node block = make_node(Is::block, "", {}, body(outer));
        while (!is_python() && (take("catch") || take("finally"))) block.parts.push_back(body(outer));
        return closed(is_scope ? make_node(Is::section, name, {}, std::move(block)) : std::move(block));
    }

    Node branch(int outer) {
        Node node{Is::branch};
        for (bool tested = true;; tested = !advance().is("else")) {
            node.parts.push_back(tested ? expression() : Node{});
            node.parts.push_back(body(outer));
            if (!tested || !next_in(" else elseif elif ") || (is_python() && indentation() != outer))
                return closed(std::move(node));
        }
    }

    Node cases(int outer) {
        const Node subject = expression();
        take(":");
        Node node{Is::branch};
        for (skip_separators(); next_in(" case otherwise ") && !(is_python() && indentation() <= outer);) {
            const int inner = is_python() ? indentation() : 0;
            node.parts.push_back(advance().is("otherwise") || take("_") ? Node{}
                                                                        : matches(subject, expression()));
            node.parts.push_back(body(inner));
        }
        return closed(std::move(node));
    }

    Node loop(int outer) {
        const Level level(*this);
        if (language == Language::matlab) take("(");
        Node variable{Is::junk};
        if (peek(1).is("in") || peek(1).is("=")) variable = {Is::name, peek().text};
        while (!at_line_end() && !take("in") && !take("=")) skip_group();
        Node through = expression();
        if (language == Language::matlab) take(")");
        if (language == Language::julia && !level.is_too_deep() && take(",")) {
            skip_line_ends();
            return make_node(Is::loop, "", {}, std::move(variable), std::move(through), loop(outer));
        }
        return closed(make_node(Is::loop, "", {}, std::move(variable), std::move(through), body(outer)));
    }

    static Node with_signature(Node call, Node results, Node block) {
        const std::string_view name = call.is == Is::call ? call.parts[0].text : call.text;
        Node parameters{Is::list};
        if (call.is == Is::call)
            std::move(call.parts.begin() + 1, call.parts.end(), std::back_inserter(parameters.parts));
        return make_node(Is::function, name, {}, std::move(parameters), std::move(results), std::move(block));
    }

    Node function(int outer) {
        Node call = expression();
        Node results{Is::list};
        if (language == Language::matlab && take("=")) {
            results = call.is == Is::matrix && !call.parts.empty()
                          ? std::move(call.parts[0])
                          : make_node(Is::list, "", {}, std::move(call));
            call = expression();
        }
        if (!is_python() && !peek().is("end")) skip_line();
        return closed(with_signature(std::move(call), std::move(results), body(outer)));
    }

    /// From one heading to the next.
    Node section() {
        const int begin = peek().span.begin;
        const auto at_heading = [&] {
            return language == Language::toml ? peek().is("[") : peek().type == Token::Type::label;
        };
        std::string_view name;
        if (at_heading()) {
            name = peek(peek(1).is("[") ? 2 : 1).text;
            skip_group();
        }
        Node block{Is::block};
        for (skip_separators(); !at_end() && !at_heading(); skip_separators())
            block.parts.push_back(language == Language::toml ? key_and_value() : simple_statement());
        return from(begin, make_node(Is::section, name, {}, std::move(block)));
    }

    Node key_and_value() {
        const int begin = peek().span.begin;
        while (!at_line_end() && !peek().is("=")) advance();
        Node key = from(begin, {Is::name});
        key.text = key.span.in(text);
        if (!take("=")) return {};
        Node node = from(begin, make_node(Is::assignment, "=", {}, std::move(key), expression()));
        skip_line();
        return node;
    }
};

}  // namespace

Node parse_script(const Tokens& tokens, std::string_view text, Language language) {
    return ScriptGrammar(tokens, text, language).file();
}

}  // namespace byparts::exact::source
