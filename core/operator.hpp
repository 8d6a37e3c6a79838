// Public. From a table to matrices: on the half line, and on a finite grid.
#pragma once

#include "byparts/core/fields.hpp"

namespace byparts::exact {

/// The central stencil of an even order, for the first or second derivative.
RationalVector central_stencil(int order, int derivative = 1);

/// The interior stencil of D_minus: that of D_plus, reversed and negated.
template <class Number>
std::vector<Number> opposite_stencil(const std::vector<Number>& stencil) {
    std::vector<Number> opposite;
    for (auto value = stencil.rbegin(); value != stencil.rend(); ++value) opposite.push_back(-*value);
    return opposite;
}

/// Row i of the half line: a boundary row, or the stencil centred on node i and cut off at the boundary.
template <class Number>
std::vector<Number> half_line_row(const std::vector<std::vector<Number>>& rows,
                                  const std::vector<Number>& stencil, int i) {
    if (i < length(rows)) return rows[i];
    const int first = i - length(stencil) / 2;
    std::vector<Number> row(std::max(first, 0));
    row.insert(row.end(), stencil.begin() + std::max(-first, 0), stencil.end());
    return row;
}

/// The first `count` rows of H D on the half line, for D_plus (or the only operator) or for D_minus.
template <class Number>
std::vector<std::vector<Number>> product_rows(const Coefficients<Number>& table, bool minus, int count) {
    const bool pair = describe(table.kind).has(Field::minus_rows);
    const TableFields<Number> fields(table);
    if (minus && !pair) return (fields.boundary() - transpose(fields.product(Field::rows))).rows(count);
    return fields.product(minus ? Field::minus_rows : Field::rows).rows(count);
}

/// The same operator with all its boundary rows in the given form, those that it leaves out too. Throws
/// InputError if H is singular.
Table in_form(const Table& table, Form form);

/// The same, but for the fields that have a form of their own.
Table in_forms(const Table& table, Form form, const std::map<Field, Form>& forms);

/// The number of boundary rows of a field. Rows that are left out may be more than the written ones.
int closure_width(const Table& table, Field field);

/// The fewest nodes on which the two ends do not disturb each other.
int minimum_nodes(const Table& table);

/// H on n >= minimum_nodes nodes.
RationalMatrix assemble_norm(const Table& table, int n);

/// H D on n >= minimum_nodes nodes. The right end of D_plus mirrors the left end of D_minus.
RationalMatrix assemble_product(const Table& table, int n, bool minus = false);

}  // namespace byparts::exact
