// What every language writes, and the function that writes it in each.
#pragma once

#include "byparts/core/fail.hpp"
#include "byparts/generator/emit/emit.hpp"
#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

struct NamedArray {
    std::string name;
    std::string meaning;
    bool is_matrix = false;
    RationalMatrix rows;       ///< Equally long. A list is one row.
    std::string symbol;        ///< Of an entry, in LaTeX. Without one, the entries stand in a row.
    bool is_diagonal = false;  ///< The list is the diagonal of a matrix.

    [[nodiscard]] int columns() const { return length(rows.front()); }
};

struct Listing {
    std::string identifier;
    std::vector<std::string> comments;  ///< Short lines that are safe after any comment mark and a blank.
    std::string kind;
    std::vector<std::pair<std::string, int>> orders;  ///< And the least grid.
    Rational error_constant;
    std::optional<Rational> operator_norm;
    std::vector<NamedArray> arrays;
    Routines routines;  ///< Empty unless they are asked for.

    [[nodiscard]] std::string comment_block(std::string_view mark) const;
};

/// The nearest double, in the fewest digits that read back to it, and never as an integer.
std::string double_literal(const Rational& value);

/// "  // 17/48", or nothing for an integer.
std::string fraction_comment(const Rational& value, std::string_view mark);

/// The braces of C and C++, one entry to a line. `indent` is that of the declaration.
std::string braced_doubles(const NamedArray& array, const std::string& indent);

/// It has a checksum of the numbers, so that two different tables of one name clash instead of one hiding the
/// other.
std::string include_guard(const Listing& listing, std::string_view suffix);

/// "[6]" or "[6][9]".
std::string c_extents(const NamedArray& array);

std::string latex_fraction(const Rational& value);

std::string write_cpp(const Listing& listing);
std::string write_c(const Listing& listing);
std::string write_fortran(const Listing& listing);
std::string write_python(const Listing& listing);
std::string write_julia(const Listing& listing);
std::string write_matlab(const Listing& listing);
std::string write_latex(const Listing& listing);

}  // namespace byparts::exact
