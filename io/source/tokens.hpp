// Source code as tokens, which are spelt alike in every language and keep their place in the file.
#pragma once

#include <deque>
#include <vector>

#include "byparts/io/source/language.hpp"

namespace byparts::exact::source {

/// Bytes of the text, from `begin` up to `end`.
struct Span {
    int begin = 0;
    int end = 0;

    [[nodiscard]] std::uint64_t key() const { return std::uint64_t(begin) << 32U | std::uint64_t(end); }
    [[nodiscard]] bool holds(int position) const { return begin <= position && position < end; }
    [[nodiscard]] std::string_view in(std::string_view text) const { return text.substr(begin, end - begin); }
};

struct Token {
    enum class Type : char { name, number, string, symbol, label, line_end, end };

    std::string_view text;  ///< Of a string, what stands between the quotes.
    Span span;
    Type type = Type::end;
    bool spaced = false;  ///< A blank stands before it.

    [[nodiscard]] bool is(std::string_view spelling) const {
        return text == spelling && (type == Type::symbol || type == Type::name);
    }
};

struct Tokens {
    std::vector<Token> list;            ///< The last is of type `end`.
    std::vector<Span> directives;       ///< What follows "byparts:" in comments.
    std::deque<std::string> spellings;  ///< Holds the texts that do not stand in the file.

    void note_comment(std::string_view text, Span comment);
};

/// Never fails: what makes no sense becomes symbols.
Tokens tokenise(std::string_view text, Language language);

/// The formulas and tables of a document, as if they were MATLAB.
Tokens tokenise_latex(std::string_view text);

/// The parts of a literal such as 1_000.5d-3_wp.
struct Literal {
    std::string_view mantissa;
    std::string_view exponent;  ///< With its letter.
    std::string_view suffix;

    /// Of the literal at the start of `text`.
    Literal(std::string_view text, Language language);

    [[nodiscard]] std::size_t size() const { return mantissa.size() + exponent.size() + suffix.size(); }

    /// As `parse_rational` reads it.
    [[nodiscard]] std::string plain() const;
};

}  // namespace byparts::exact::source
