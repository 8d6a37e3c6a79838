// Operators on values. Whatever does not fit is unknown.
#pragma once

#include "byparts/io/source/value.hpp"

namespace byparts::exact::source {

struct OverBudget {};

/// The steps that evaluation may still take.
struct Budget {
    std::int64_t left = 0;

    void spend(std::int64_t steps) {
        if (steps > left) throw OverBudget{};
        left -= steps;
    }
};

/// How a language treats two arrays.
struct ArrayRules {
    bool star_is_matrix_product = false;
    bool flat_is_row = false;
};

/// `operation` is one of + - * / ^, .* ./ .^, @ for a matrix product, \ for a solve, // and %.
Value apply(std::string_view operation, Value left, Value right, ArrayRules rules, Budget& budget);

Array transposed(const Array& array);

/// With its rows, its columns or both in reverse order.
Array flipped(const Array& array, bool rows, bool columns);

/// a^-1 b. Empty if a is singular or not known.
std::optional<Array> solve(const Array& a, const Array& b, Budget& budget);

/// The square matrix with this list along diagonal k.
Array diagonal_of(const Array& list, int k);
Array filled(int rows, int columns, const Number& value, Budget& budget);

/// Side by side, or one below the other. Rows may be ragged.
Value joined(const std::vector<Value>& parts, bool side_by_side, Budget& budget);

}  // namespace byparts::exact::source
