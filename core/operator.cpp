#include "byparts/core/operator.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

RationalMatrix divided_by_norm(const Table& table, RationalMatrix rows) {
    const int size = table.norm_size();
    const RationalMatrix norm =
        table.full_norm.empty() ? diagonal_matrix(table.diagonal_norm) : table.full_norm;
    auto corner = solve_square(norm, {rows.begin(), rows.begin() + size});
    if (!corner) fail("the norm is singular, so D = H^-1 Q does not exist");
    std::move(corner->begin(), corner->end(), rows.begin());
    return rows;
}

}  // namespace

RationalVector central_stencil(int order, int derivative) {
    const int s = order / 2;
    RationalVector stencil(2 * s + 1);
    for (int v = 1; v <= s; ++v) {
        const Rational alpha = fraction((v % 2 == 0 ? -1 : 1) * factorial(s) * factorial(s),
                                        v * factorial(s + v) * factorial(s - v));
        stencil[s + v] = derivative == 1 ? alpha : 2 * alpha / v;
        stencil[s - v] = derivative == 1 ? -alpha : stencil[s + v];
        stencil[s] -= stencil[s + v] + stencil[s - v];
    }
    return stencil;
}

Table in_form(const Table& table, Form form) {
    Table result = table;
    result.form = form;
    const auto convert = [&](bool minus) {
        const RationalMatrix& given = minus ? table.minus_rows : table.rows;
        if (table.form == form && length(given) == table.width()) return given;
        RationalMatrix rows = product_rows(table, minus, table.width());
        if (form == Form::derivative) rows = divided_by_norm(table, std::move(rows));
        for (RationalVector& row : rows) row.resize(std::max(reach(row), 1));
        return rows;
    };
    if (is_operator(table.kind)) result.rows = convert(false);
    if (table.kind == Kind::upwind) result.minus_rows = convert(true);
    return result;
}

int minimum_nodes(const Table& table) {
    const int uneven = first_even_node(table);
    int half_stencil = table.kind == Kind::norm ? table.order.value_or(0) / 2 : table.half_stencil();
    if (is_operator(table.kind)) {
        half_stencil =
            std::max(reach(table.interior), reach(opposite_stencil(table.interior))) - half_stencil - 1;
    }
    int longest = reach(table.boundary_derivative);
    for (const RationalVector& row : table.rows) longest = std::max(longest, reach(row));
    for (const RationalVector& row : table.minus_rows) longest = std::max(longest, reach(row));
    // Rows that read an uneven node belong to the closure, and no row may read one at the far end.
    return std::max(2 * std::max(table.width(), uneven + half_stencil), longest + uneven);
}

RationalMatrix assemble_norm(const Table& table, int n) {
    RationalMatrix norm = diagonal_matrix(RationalVector(n, 1));
    for (int i = 0; i < table.norm_size(); ++i) {
        for (int j = 0; j < table.norm_size(); ++j)
            norm[i][j] = norm[n - 1 - i][n - 1 - j] = table.norm_entry(i, j);
    }
    return norm;
}

RationalMatrix assemble_product(const Table& table, int n, bool minus) {
    const RationalMatrix left = product_rows(table, minus, n - n / 2);
    const RationalMatrix right = product_rows(table, table.kind == Kind::upwind && !minus, n / 2);
    const int sign = table.kind == Kind::second_derivative ? 1 : -1;
    RationalMatrix matrix = zero_matrix(n, n);
    for (int j = 0; j < n; ++j) {
        for (int i = 0; i < length(left); ++i) matrix[i][j] = at(left[i], j);
        for (int i = 0; i < length(right); ++i) matrix[n - 1 - i][n - 1 - j] = sign * at(right[i], j);
    }
    return matrix;
}

}  // namespace byparts::exact
