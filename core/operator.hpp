// Public. From a table to matrices: on the half line, and on a finite grid.
#pragma once

#include "byparts/core/table.hpp"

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
    using Row = std::vector<Number>;
    std::vector<Row> result(count);
    if (minus && table.minus_rows.empty()) {
        const int columns = count + table.half_stencil();
        const std::vector<Row> plus = product_rows(table, false, std::max(columns, table.width()));
        for (int i = 0; i < count; ++i) {
            for (const Row& row : plus) result[i].push_back(i < length(row) ? -row[i] : Number{});
        }
        if (count > 0) result[0][0] += Number(-1);
        return result;
    }
    const Row stencil = minus ? opposite_stencil(table.interior) : table.interior;
    for (int k = 0; k < std::max(count, length(table.full_norm)); ++k) {
        const Row row = half_line_row(minus ? table.minus_rows : table.rows, stencil, k);
        if (table.form == Form::product || k >= table.norm_size()) {
            if (k < count) result[k] = row;
            continue;
        }
        const bool full = !table.full_norm.empty();
        for (int i = full ? 0 : k; i < std::min(count, full ? table.norm_size() : k + 1); ++i) {
            const Number weight = table.norm_entry(i, k);
            if (result[i].size() < row.size()) result[i].resize(row.size());
            for (std::size_t j = 0; j < row.size(); ++j) result[i][j] += weight * row[j];
        }
    }
    return result;
}

/// The same operator with all its boundary rows in the given form. Throws InputError if H is singular.
Table in_form(const Table& table, Form form);

/// The fewest nodes on which the two ends do not disturb each other.
int minimum_nodes(const Table& table);

/// H on n >= minimum_nodes nodes.
RationalMatrix assemble_norm(const Table& table, int n);

/// H D on n >= minimum_nodes nodes. The right end of D_plus mirrors the left end of D_minus.
RationalMatrix assemble_product(const Table& table, int n, bool minus = false);

}  // namespace byparts::exact
