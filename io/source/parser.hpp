// Expressions, which differ little between languages. The grammars of statements build on this.
#pragma once

#include "byparts/io/source/syntax.hpp"

namespace byparts::exact::source {

template <class... Parts>
Node make_node(Node::Is is, std::string_view text, Span span, Parts... parts) {
    Node node{is, text, span};
    (node.parts.push_back(std::move(parts)), ...);
    return node;
}

/// A node that starts with `first`, and has its span.
template <class... Parts>
Node wrapped(Node::Is is, Node first, Parts... parts) {
    const Span span = first.span;
    return make_node(is, "", span, std::move(first), std::move(parts)...);
}

/// left `joint` right.
Node make_chain(Node left, std::string_view joint, Node right);

class Parser {
  public:
    Parser(const Tokens& tokens, std::string_view code, Language written_in);

  protected:
    using Is = Node::Is;

    /// Counts one level of nesting while it lives.
    struct Level {
        explicit Level(Parser& owner) : depth(++owner.depth_) {}
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;
        ~Level() { --depth; }
        [[nodiscard]] bool is_too_deep() const;
        int& depth;
    };

    [[nodiscard]] const Token& peek(int ahead = 0) const;
    [[nodiscard]] bool next_in(std::string_view words) const;
    [[nodiscard]] bool at_end() const { return peek().type == Token::Type::end; }
    [[nodiscard]] bool at_line_end() const { return peek().type == Token::Type::line_end || at_end(); }
    const Token& advance();
    bool take(std::string_view spelling);
    void skip_line_ends();

    /// Past one token, or past a bracket and all that it encloses.
    void skip_group();

    /// The same for the angle brackets of a template. False if there are none.
    bool skip_template();

    /// The position of the bracket that closes the one at `open`; `open` itself if none does.
    [[nodiscard]] int closing(int open) const { return closing_[open]; }

    /// Gives the node the span from `begin` to the last token taken.
    [[nodiscard]] Node from(int begin, Node node) const;

    Node expression();

    /// The items in the bracket that comes next.
    Node bracketed();

    /// An expression, or an assignment to one or several. It takes at least one token.
    Node simple_statement();

    /// The test of `subject` against the value or values of a case.
    static Node matches(const Node& subject, Node cases);

    std::string_view text;
    Language language;
    int position = 0;
    bool before_block = false;  ///< A brace opens a block, not an initialiser.

  private:
    Node chain(int level);
    Node range();
    Node prefixed();
    Node postfixed();
    Node operand();
    Node item();
    Node bare_tuple();
    Node matrix();
    Node comprehension(Node value);
    bool take_postfix(Node& node);
    bool skip_cast();
    [[nodiscard]] int level_of(const Token& token) const;
    [[nodiscard]] bool starts_next_entry() const;

    const std::vector<Token>& tokens_;
    std::vector<int> closing_;
    int depth_ = 0;
    int brackets_ = 0;
    bool in_matrix_ = false;  // blanks part entries
    bool in_choice_ = false;  // a colon is no range
};

Node parse_braced(const Tokens& tokens, std::string_view text, Language language);
Node parse_fortran(const Tokens& tokens, std::string_view text, Language language);
Node parse_script(const Tokens& tokens, std::string_view text, Language language);

}  // namespace byparts::exact::source
