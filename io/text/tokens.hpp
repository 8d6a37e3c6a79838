// Plain notation as numbers, names and signs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace byparts::exact::text {

struct Token {
    enum class Type : char { number, name, word, sign, ellipsis, newline, end };

    Type type = Type::end;
    bool after_blank = false;
    bool bare_literal = false;  ///< A number without a suffix or Fortran's d.
    bool with_commas =
        false;  ///< An opening bracket, or the first token of a line, whose items commas separate.
    bool after_tab = false;
    int line = 0;
    /// A number as parse_rational reads it; a word's content; \\ for the end of a row of LaTeX.
    std::string text;

    [[nodiscard]] bool is(std::string_view sign) const { return type == Type::sign && text == sign; }
    [[nodiscard]] bool opens() const { return is("(") || is("[") || is("{"); }
    [[nodiscard]] bool closes() const { return is(")") || is("]") || is("}"); }
    [[nodiscard]] bool ends_line() const { return type == Type::newline || type == Type::end; }
    [[nodiscard]] bool is_integer() const {
        return type == Type::number && text.find_first_not_of("0123456789") == std::string::npos;
    }
};

struct Tokens {
    std::vector<Token> list;  ///< The last is the end.
    int decimal_commas = 0;
    int joined_numbers = 0;            ///< Numbers that had blanks between their digits.
    std::vector<std::string> remarks;  ///< On tokens that were taken out.
};

/// With `decimal_comma`, 0,25 is one number wherever it can be.
Tokens tokenise(std::string_view text, const std::string& file_name, bool decimal_comma);

/// Puts together fractions that fell apart into a numerator and, on the next line, a denominator.
/// False, and no change, unless all numbers are integers and some pair up.
bool restack_fractions(std::vector<Token>& tokens);

/// Removes empty lines between two lines of bare numbers that have equally many cells. False if there are
/// none.
bool close_gaps(std::vector<Token>& tokens);

}  // namespace byparts::exact::text
