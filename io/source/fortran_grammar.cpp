// The statements of Fortran, in either form.
#include "byparts/core/characters.hpp"
#include "byparts/io/source/parser.hpp"

namespace byparts::exact::source {
namespace {

class FortranGrammar : Parser {
  public:
    using Parser::Parser;

    Node file() {
        Node block{Is::block};
        while (!at_end()) {
            block.parts.push_back(statements());
            skip_statement();
        }
        return block;
    }

  private:
    [[nodiscard]] bool at_statement_end() const { return at_line_end() || peek().is(";"); }

    void skip_statement() {
        while (!at_statement_end()) skip_group();
        advance();
    }

    /// Words are not reserved, but only a variable has "=" after its subscripts and components.
    [[nodiscard]] bool at_assignment() const {
        int ahead = 1;
        while (peek(ahead).is("(") || peek(ahead).is("."))
            ahead = peek(ahead).is(".") ? ahead + 2 : closing(position + ahead) - position + 1;
        return peek(ahead).is("=");
    }

    /// Up to the statement that ends or divides the construct, or through the one with `last_label`.
    Node statements(std::string_view last_label = "") {
        const int begin = peek().span.begin;
        Node block{Is::block};
        while (!at_end()) {
            if (at_statement_end()) {
                advance();
                continue;
            }
            label_ = peek().type == Token::Type::label ? advance().text : "";
            if (peek().type == Token::Type::name && peek(1).is(":")) position += 2;
            const bool divides = next_in(" else elseif case ") ||
                                 (peek().type == Token::Type::name && peek().text.starts_with("end"));
            if (divides && !at_assignment() && !closes_unread_construct()) break;
            block.parts.push_back(statement());
            if (!last_label.empty() && label_ == last_label) break;
        }
        return from(begin, std::move(block));
    }

    [[nodiscard]] bool closes_unread_construct() const {
        const std::string_view what = peek().is("end") ? peek(1).text : peek().text.substr(3);
        return (peek().is("else") && peek(1).is("where")) ||
               text::is_listed(what, " type interface where forall associate block enum critical file ");
    }

    Node statement() {
        const Level level(*this);
        const int begin = peek().span.begin;
        Node node = from(begin, level.is_too_deep() ? Node{Is::junk} : any_statement());
        while (!at_statement_end()) skip_group();
        return node;
    }

    Node any_statement() {
        if (at_assignment() || take("call")) return simple_statement();
        if (take("if")) return branch();
        if (take("do")) return loop();
        if (take("selectcase") || (take("select") && (take("case") || take("type")))) return cases();
        if (take("data")) return data();
        if (next_in(" return exit cycle stop "))
            return {Is::leave, peek().is("exit") ? "break" : peek().is("cycle") ? "continue" : "return"};
        if (take("parameter")) return parameters();
        for (int ahead = 0; peek(ahead).type != Token::Type::line_end && peek(ahead).type != Token::Type::end;
             ahead = closing(position + ahead) - position + 1) {
            if ((peek(ahead).is("subroutine") || peek(ahead).is("function")) &&
                peek(ahead + 1).type == Token::Type::name) {
                position += ahead + 1;
                return procedure();
            }
            if (peek(ahead).is("::")) return peek().is("use") ? Node{} : declarations(position + ahead + 1);
            if (peek(ahead).is(";")) break;
        }
        if (next_in(" module program ") && !peek(1).is("procedure")) {
            const std::string_view name = peek(1).text;
            skip_statement();
            return make_node(Is::section, name, {}, statements());
        }
        if (!next_in(" real double doubleprecision integer dimension ")) return {};
        advance();
        take("precision");
        if (take("*") || peek().is("(")) skip_group();
        return declarations(position);
    }

    Node test() {
        Node list = peek().is("(") ? bracketed() : Node{};
        return list.parts.size() == 1 ? std::move(list.parts[0]) : Node{Is::junk};
    }

    Node branch() {
        Node node = make_node(Is::branch, "", {}, test());
        if (!take("then")) {
            node.parts.push_back(statement());
            return node;
        }
        for (node.parts.push_back(statements()); next_in(" else elseif ");
             node.parts.push_back(statements())) {
            node.parts.push_back(advance().is("elseif") || take("if") ? test() : Node{});
            skip_statement();
        }
        return node;
    }

    Node cases() {
        const Node subject = test();
        Node node{Is::branch};
        statements();
        while (take("case")) {
            node.parts.push_back(peek().is("(") ? matches(subject, bracketed()) : Node{});
            skip_statement();
            node.parts.push_back(statements());
        }
        return node;
    }

    Node loop() {
        const std::string_view label = peek().type == Token::Type::number ? advance().text : "";
        take(",");
        Node variable;
        Node through{Is::junk};
        if (peek(1).is("=")) {
            variable = {Is::name, advance().text};
            advance();
            Node first = expression();
            take(",");
            Node last = expression();
            through = make_node(Is::range, ":", {}, std::move(first), take(",") ? expression() : Node{},
                                std::move(last));
        }
        skip_statement();
        return make_node(Is::loop, "", {}, std::move(variable), std::move(through), statements(label));
    }

    Node procedure() {
        const std::string_view name = advance().text;
        Node parameters = peek().is("(") ? bracketed() : Node{Is::list};
        Node results = take("result") ? bracketed() : make_node(Is::list, "", {}, Node{Is::name, name});
        skip_statement();
        return make_node(Is::function, name, {}, std::move(parameters), std::move(results), statements());
    }

    Node parameters() {
        Node block{Is::block};
        for (Node& setting : bracketed().parts) {
            if (setting.is == Is::keyed)
                block.parts.push_back(make_node(Is::assignment, "=", setting.span,
                                                Node{Is::name, setting.text}, std::move(setting.parts[0])));
        }
        return block;
    }

    /// The type and attributes stand before `first`, and the names from there on.
    Node declarations(int first) {
        Node shared{Is::list};
        while (position < first) {
            if (take("dimension") && peek().is("(")) {
                shared = bracketed();
            } else {
                skip_group();
            }
        }
        Node block{Is::block};
        while (peek().type == Token::Type::name) {
            const Token& name = advance();
            Node extents = peek().is("(") ? bracketed() : shared;
            Node value = take("=") ? expression() : peek().is("/") ? slashed_values() : Node{};
            block.parts.push_back(from(name.span.begin, make_node(Is::declaration, name.text, {},
                                                                  std::move(extents), std::move(value))));
            take(",");
        }
        return block;
    }

    /// / 1, 3*0 /. These hold no expressions.
    Node slashed_values() {
        const int begin = advance().span.begin;
        Node values{Is::list, "["};
        const auto constant = [&] {
            const Token& sign = peek();
            const bool is_signed = take("-") || take("+");
            const Token& token = advance();
            Node value{token.type == Token::Type::number ? Is::number : Is::name, token.text, token.span};
            return is_signed ? from(sign.span.begin, make_node(Is::prefix, sign.text, {}, std::move(value)))
                             : value;
        };
        while (!at_statement_end() && !take("/")) {
            Node value = constant();
            if (take("*"))
                value = make_node(Is::comprehension, "", value.span, constant(), Node{Is::name, "_"},
                                  make_node(Is::range, "..", {}, Node{}, Node{}, value));
            values.parts.push_back(std::move(value));
            take(",");
        }
        return from(begin, std::move(values));
    }

    Node data() {
        Node block{Is::block};
        while (!at_statement_end()) {
            const int begin = peek().span.begin;
            Node targets{Is::list};
            while (!at_statement_end() && !peek().is("/")) {
                if (take(",")) continue;
                Node target = peek().is("(") ? bracketed() : Node{Is::name, advance().text};
                if (target.is == Is::name && peek().is("(")) {
                    Node call = bracketed();
                    call.is = Is::call;
                    call.parts.insert(call.parts.begin(), std::move(target));
                    target = std::move(call);
                }
                targets.parts.push_back(std::move(target));
            }
            if (peek().is("/"))
                block.parts.push_back(
                    from(begin, make_node(Is::data, "", {}, std::move(targets), slashed_values())));
        }
        return block;
    }

    std::string_view label_;  // of the latest statement, which may end several loops
};

}  // namespace

Node parse_fortran(const Tokens& tokens, std::string_view text, Language language) {
    return FortranGrammar(tokens, text, language).file();
}

}  // namespace byparts::exact::source
