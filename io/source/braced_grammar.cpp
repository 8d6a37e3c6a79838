// The statements of C, C++ and Rust.
#include "byparts/core/characters.hpp"
#include "byparts/io/source/parser.hpp"

namespace byparts::exact::source {
namespace {

class BracedGrammar : Parser {
  public:
    using Parser::Parser;

    Node file() { return statements(std::numeric_limits<int>::max()); }

  private:
    Node statements(int stop) {
        const int begin = peek().span.begin;
        Node block{Is::block};
        while (position < stop && !at_end()) block.parts.push_back(statement());
        return from(begin, std::move(block));
    }

    Node braces() {
        const int begin = peek().span.begin;
        const int close = closing(position);
        advance();
        Node block = statements(close);
        position = std::max(position, close + 1);
        return from(begin, std::move(block));
    }

    Node statement() {
        const Level level(*this);
        const int begin = peek().span.begin;
        const int before = position;
        Node node = level.is_too_deep() ? Node{Is::junk} : any_statement();
        if (position == before) skip_group();
        node = from(begin, std::move(node));
        take(";");
        return node;
    }

    Node any_statement() {
        if (peek().is("{")) return braces();
        if (take("if")) return branch();
        if (take("switch")) return cases();
        if (language == Language::rust && take("match")) return arms();
        if (take("for")) return loop();
        if (take("while")) return repeated(condition());
        if (take("do") || (language == Language::rust && take("loop"))) return repeated({});
        if (next_in(" return break continue ")) {
            const std::string_view word = advance().text;
            return make_node(Is::leave, word, {}, expression());
        }
        if (peek().is("template") || (next_in(" public private protected ") && peek(1).is(":"))) {
            advance();
            if (!skip_template()) take(":");
            return {};
        }
        if (peek().is(";")) return {};
        return language == Language::rust ? rust_item() : definition_or_expression();
    }

    Node condition() {
        take("constexpr");
        if (language == Language::c) {
            Node list = bracketed();
            return list.parts.size() == 1 ? std::move(list.parts[0]) : Node{Is::junk};
        }
        before_block = true;
        Node test = expression();
        before_block = false;
        if (peek().is("{")) return test;
        while (!at_end() && !peek().is("{") && !peek().is(";")) skip_group();
        return {Is::junk};
    }

    Node branch() {
        Node node{Is::branch};
        for (bool tested = true;; tested = take("if")) {
            node.parts.push_back(tested ? condition() : Node{});
            node.parts.push_back(statement());
            if (!tested || !take("else")) return node;
        }
    }

    /// A loop of unknown length.
    Node repeated(Node test) {
        return make_node(Is::loop, "", {}, Node{}, make_node(Is::junk, "", {}, std::move(test)), statement());
    }

    Node cases() {
        const Node subject = condition();
        Node node{Is::branch};
        const int close = closing(position);
        advance();
        while (position < close) {
            Node labels{Is::list};
            bool is_default = false;
            const int begin = peek().span.begin;
            while (position < close && next_in(" case default ")) {
                is_default = advance().is("default") || is_default;
                if (!peek().is(":")) labels.parts.push_back(expression());
                take(":");
            }
            Node block{Is::block};
            while (position < close && !next_in(" case default ")) block.parts.push_back(statement());
            node.parts.push_back(is_default ? Node{} : matches(subject, std::move(labels)));
            node.parts.push_back(from(begin, std::move(block)));
        }
        position = std::max(position, close + 1);
        node.text = "switch";
        return node;
    }

    Node arms() {
        const Node subject = condition();
        Node node{Is::branch};
        const int close = closing(position);
        advance();
        while (position < close) {
            Node pattern = expression();
            while (position < close && !take("=>")) skip_group();
            node.parts.push_back(pattern.text == "_" ? Node{} : matches(subject, std::move(pattern)));
            node.parts.push_back(position < close ? statement() : Node{});
            take(",");
        }
        position = std::max(position, close + 1);
        return node;
    }

    Node loop() {
        if (language == Language::rust) {
            before_block = true;
            Node variable = expression();
            take("in");
            Node through = condition();
            return make_node(Is::loop, "", {}, std::move(variable), std::move(through), statement());
        }
        const int close = closing(position);
        advance();
        std::vector<Node> header;
        while (position < close) {
            header.push_back(definition_or_expression());
            while (position < close && !take(";")) skip_group();
        }
        position = std::max(position, close + 1);
        return header.size() == 3 ? counted(std::move(header)) : repeated({});
    }

    /// for (i = a; i < b; i += c), and the like.
    Node counted(std::vector<Node> header) {
        Node& start = header[0].is == Is::block && !header[0].parts.empty() ? header[0].parts[0] : header[0];
        Node& test = header[1];
        Node& step = header[2];
        if (start.is != Is::declaration && start.is != Is::assignment) return repeated({});
        const std::string_view counter = start.is == Is::declaration ? start.text : start.parts[0].text;
        if (test.is != Is::chain || test.parts.size() != 2 || test.parts[0].text != counter ||
            step.parts.empty() || step.parts[0].text != counter ||
            !text::is_listed(step.text, " ++ -- += -= "))
            return repeated({});
        Node stride = step.is == Is::assignment ? std::move(step.parts[1]) : Node{Is::name, "true"};
        stride = make_node(Is::prefix, step.text.substr(0, 1), {}, std::move(stride));
        const bool inclusive = test.parts[1].joint == "<=" || test.parts[1].joint == ">=";
        Node through = make_node(Is::range, inclusive ? ":" : "..", {}, std::move(start.parts[1]),
                                 std::move(stride), std::move(test.parts[1]));
        return make_node(Is::loop, "", {}, Node{Is::name, counter}, std::move(through), statement());
    }

    Node function(std::string_view name, int open) {
        const int body = position;
        Node parameters{Is::list};
        const int close = closing(open);
        for (position = open + 1; position < close; advance()) {
            std::string_view parameter;
            for (bool named = false; position < close && !peek().is(",");) {
                named = named || next_in(" = : ");
                if (!named && peek().type == Token::Type::name) parameter = peek().text;
                if (!skip_template()) skip_group();
            }
            parameters.parts.push_back({Is::name, parameter});
        }
        // A constructor's initialisers.
        Node block{Is::block};
        position = close + 1;
        if (take(":")) {
            while (position < body && peek().type == Token::Type::name) {
                const Token& member = advance();
                Node values = bracketed();
                if (values.parts.size() == 1) values = Node(std::move(values.parts[0]));
                block.parts.push_back(from(member.span.begin, make_node(Is::declaration, member.text, {},
                                                                        Node{Is::list}, std::move(values))));
                take(",");
            }
        }
        position = std::max(position, body);
        block.parts.push_back(braces());
        return make_node(Is::function, name, {}, std::move(parameters), Node{Is::list}, std::move(block));
    }

    Node rust_item() {
        if (take("pub") && peek().is("(")) skip_group();
        while (next_in(" unsafe async ") || (peek().is("const") && peek(1).is("fn"))) advance();
        if (next_in(" let const static ")) {
            advance();
            take("mut");
            Node target = peek().is("(") ? bracketed() : Node{Is::name, advance().text};
            while (!at_end() && !next_in(" = ; } ")) skip_group();
            if (!take("=")) return {};
            if (!next_in(" match if { "))
                return make_node(Is::assignment, "=", {}, std::move(target), expression());
            return make_node(Is::assignment, "=", {}, std::move(target), statement());
        }
        if (!next_in(" fn impl mod trait struct enum use type ")) return simple_statement();
        const std::string_view word = advance().text;
        const std::string_view name = peek().text;
        int open = -1;
        while (!at_end() && !next_in(" { ; } ")) {
            if (open < 0 && peek().is("(")) open = position;
            if (!skip_template()) skip_group();
        }
        if (!peek().is("{")) return {};
        if (word == "fn" && open >= 0) return function(name, open);
        if (text::is_listed(word, " impl mod trait ")) return make_node(Is::section, name, {}, braces());
        skip_group();
        return {};
    }

    /// What a statement is shows in the names that stand before its first other token.
    Node definition_or_expression() {
        const int start = position;
        const bool is_container = next_in(" namespace class struct union extern typedef ");
        int names = 0;
        int last_name = start;
        while (peek().type == Token::Type::name || next_in(" :: * & ~ ") ||
               (peek().is("[") && peek(1).is("[")) || (is_container && peek().type == Token::Type::string)) {
            const bool is_name = peek().type == Token::Type::name;
            if (is_name) last_name = position;
            if (is_name && !peek(-1).is("::")) ++names;
            const bool is_attribute = next_in(" alignas __attribute__ __launch_bounds__ __declspec ");
            skip_group();
            if (is_attribute) skip_group();
            if (const int before = position; is_name && skip_template() && peek().type == Token::Type::number)
                position = before;
        }
        if (is_container && next_in(" { : ") && !peek(-1).is("]")) {
            const std::string_view name = peek(-1).text;
            while (!at_end() && !next_in(" { ; } ")) skip_group();
            if (peek().is("{")) return make_node(Is::section, name, {}, braces());
        }
        const int open = position;
        if (names > 0 && peek().is("(") && find_body())
            return function(peek(last_name - position).text, open);
        position = open;
        if (names >= 2 && last_name + 1 == position && (next_in(" = [ ; , { ( "))) {
            position = last_name;
            return declarators();
        }
        position = start;
        Node node = simple_statement();
        if (node.is != Is::chain || node.parts.size() != 2 || node.parts[1].joint != "<<" || !peek().is(","))
            return node;
        // Eigen's m << a, b, c.
        Node values = make_node(Is::list, "{", node.parts[1].span, std::move(node.parts[1]));
        while (take(",")) values.parts.push_back(expression());
        return make_node(Is::assignment, "=", {}, std::move(node.parts[0]), std::move(values));
    }

    /// From the parameters of what may be a function to the brace of its body.
    bool find_body() {
        skip_group();
        while (next_in(" const noexcept override final ")) advance();
        if (take("->")) {
            while (peek().type == Token::Type::name || next_in(" :: * & ")) {
                advance();
                skip_template();
            }
        }
        while (next_in(" : , ") && peek(1).type == Token::Type::name &&
               (peek(2).is("(") || peek(2).is("{"))) {
            position += 2;
            skip_group();
        }
        return peek().is("{");
    }

    Node declarators() {
        Node block{Is::block};
        do {
            while (next_in(" * & const ")) advance();
            const Token& name = advance();
            Node extents{Is::list};
            while (peek().is("[")) {
                Node inside = bracketed();
                extents.parts.push_back(inside.parts.empty() ? Node{} : std::move(inside.parts[0]));
            }
            Node value = take("=") ? expression() : next_in(" { ( ") ? bracketed() : Node{};
            // Round brackets hold sizes, unless they hold a list.
            if (value.is == Is::list && value.text == "(")
                value = value.parts.size() == 1 && value.parts[0].is != Is::name
                            ? Node(std::move(value.parts[0]))
                            : make_node(Is::junk, "", {}, std::move(value));
            block.parts.push_back(from(name.span.begin, make_node(Is::declaration, name.text, {},
                                                                  std::move(extents), std::move(value))));
        } while (take(","));
        return block;
    }
};

}  // namespace

Node parse_braced(const Tokens& tokens, std::string_view text, Language language) {
    return BracedGrammar(tokens, text, language).file();
}

}  // namespace byparts::exact::source
