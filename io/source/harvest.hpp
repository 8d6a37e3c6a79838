// What partial evaluation finds in a source file: arrays, and where each of their numbers is written.
#pragma once

#include "byparts/io/source/tokens.hpp"
#include "byparts/io/source/value.hpp"

namespace byparts::exact::source {

/// A written number: a literal, or an expression of literals such as -17.0/48.0.
struct Site {
    Span span;
    Rational value;
    std::optional<Precision> precision;  ///< Of a decimal that is not whole.
    bool integer_type = false;
    bool truncated = false;  ///< A quotient of integers, which the compiler cuts to an integer.
    bool single = false;     ///< A Fortran literal with more digits than its single precision holds.
    bool absorbed = false;   ///< It is part of a longer one.

    /// A fraction or a decimal, as coefficients are and sizes are not.
    [[nodiscard]] bool is_fractional() const { return denominator(value) != 1; }
};

/// A function, a branch or a section.
struct Scope {
    int parent = -1;
    std::string name;    ///< Of the innermost function or section.
    std::string guards;  ///< What the branches around it assume, such as "order == 4".
};

/// An array as it stood when its scope ended, or before it was overwritten.
struct Piece {
    std::string name;
    int scope = 0;
    int position = 0;  ///< Of the statement that last changed it.
    std::shared_ptr<const Array> array;
    bool from_formulas = false;  ///< Its rows are sums over a field, not stored numbers.
    /// If it depends on a coefficient b: what each b_k adds. `array` is then for b = 1.
    std::vector<Array> responses;
    bool is_linear = true;  ///< It is the sum of those.
};

struct NamedNumber {
    std::string name;
    int scope = 0;
    Number number;
};

/// A comment that starts with "byparts:", and the statement that it stands before or beside.
struct Directive {
    Span words;
    Span subject;
};

struct Harvest {
    Language language = Language::c;
    std::vector<Site> sites;
    std::vector<Scope> scopes;
    std::vector<Piece> pieces;
    std::vector<NamedNumber> numbers;
    std::vector<Directive> directives;
    std::vector<Span> unfinished;  ///< Statements that were given up for the budget.
};

/// Executes nothing, and takes time in proportion to the text. Throws InputError past the limit of values.
Harvest harvest(std::string_view text, Language language);

/// Numbers whose names differ only in their digits, such as q1_2 and q13, as arrays.
std::vector<Piece> gather_families(const std::vector<NamedNumber>& numbers, const std::vector<Site>& sites);

}  // namespace byparts::exact::source
