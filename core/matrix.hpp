// Dense exact linear algebra on ragged rows.
#pragma once

#include "byparts/core/rational.hpp"

namespace byparts::exact {

/// Entry j of a row that is 0 outside its stored range.
template <class Number>
const Number& at(const std::vector<Number>& row, int j) {
    static const Number zero{};
    return j >= 0 && j < length(row) ? row[j] : zero;
}

/// The length of a row without its trailing zeros.
int reach(const RationalVector& row);

/// The length of the longest row.
template <class Number>
int column_count(const std::vector<std::vector<Number>>& rows) {
    int count = 0;
    for (const auto& row : rows) count = std::max(count, length(row));
    return count;
}

RationalMatrix zero_matrix(int rows, int columns);
RationalMatrix diagonal_matrix(const RationalVector& diagonal);
RationalMatrix transposed(const RationalMatrix& a);
Rational sum(const RationalVector& values);
Rational dot(const RationalVector& a, const RationalVector& b);

/// row += factor * other, lengthening the row if need be.
void add_multiple(RationalVector& row, const Rational& factor, const RationalVector& other);

/// a b, over one denominator for each row of a and each column of b.
RationalMatrix product(const RationalMatrix& a, const RationalMatrix& b);

/// a^-1 b for square a; empty when a is singular.
std::optional<RationalMatrix> solve_square(RationalMatrix a, RationalMatrix b);

std::optional<RationalMatrix> inverse(const RationalMatrix& a);

/// Whether a symmetric matrix is positive (semi)definite, by LDL^T without pivoting, which keeps a band.
/// Returns nothing if it is; otherwise v != 0 with v^T a v < 0, or <= 0 when `strict`.
std::optional<RationalVector> violating_direction(RationalMatrix a, bool strict);

}  // namespace byparts::exact
