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

/// How far a stencil's entries other than 0 lie from its centre.
int stencil_reach(const RationalVector& stencil) {
    return std::max(reach(stencil), reach(opposite_stencil(stencil))) - length(stencil) / 2 - 1;
}

/// The number of boundary rows. Rows that are left out may be more than the written ones: as many as differ
/// from the stencil, or read uneven nodes.
int closure_width(const Table& table) {
    int width = table.width();
    for (const FieldDescription& field : describe(table.kind).with_layout(FieldLayout::rows)) {
        if (!rows_of(table, field.field).empty()) continue;
        const HalfLine<Rational> implied = TableFields<Rational>(table).product(field.field);
        const int uneven = first_even_node(table);
        const int reading_uneven =
            uneven == 0 ? 0 : uneven + reach(table.interior) - table.half_stencil() - 1;
        width = std::max({width, least_corner(implied), std::min(implied.corner(), reading_uneven)});
    }
    return width;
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
    const int width = closure_width(table);
    for (const FieldDescription& field : describe(table.kind).with_layout(FieldLayout::rows)) {
        RationalMatrix& rows = array_at<RationalMatrix>(result, field.field);
        if (table.form == form && length(rows) == width) continue;
        rows = TableFields<Rational>(table).product(field.field).rows(width);
        if (form == Form::derivative) rows = divided_by_norm(table, std::move(rows));
        for (RationalVector& row : rows) row.resize(std::max(reach(row), 1));
    }
    return result;
}

int minimum_nodes(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    const int width = closure_width(table);
    const int uneven = first_even_node(table);
    // A norm belongs to the central stencil of its order.
    const int half_stencil = kind.has(Field::interior) ? stencil_reach(table.interior)
                             : kind.has(Field::norm)   ? table.order.value_or(0) / 2
                                                       : 0;
    // Rows that are left out end with the stencil.
    int longest = 0;
    for (const FieldDescription& field : kind.fields) {
        if (field.layout != FieldLayout::rows && field.layout != FieldLayout::boundary_stencil) continue;
        for (const RationalVector& row : rows_of(table, field.field)) longest = std::max(longest, reach(row));
    }
    // Rows that read an uneven node belong to the closure, and no row may read one at the far end. Nor may
    // the ends share an uneven gap.
    return std::max({2 * std::max(width, uneven + half_stencil), longest + uneven, 2 * uneven + 1});
}

RationalMatrix assemble_norm(const Table& table, int n) {
    const Coefficients<Rational> norm_alone{
        .kind = Kind::norm, .diagonal_norm = table.diagonal_norm, .full_norm = table.full_norm};
    const HalfLine<Rational> norm = TableFields<Rational>(norm_alone).norm();
    return on_grid(norm, norm, 1, n);
}

RationalMatrix assemble_product(const Table& table, int n, bool minus) {
    const TableFields<Rational> fields(table);
    const KindDescription& kind = fields.kind();
    if (!kind.has(Field::rows)) return zero_matrix(n, n);
    const Field field = minus ? kind.find(Field::rows)->partner : Field::rows;
    return on_grid(fields.product(field), fields.product(kind.find(field)->partner), kind.parity(), n);
}

}  // namespace byparts::exact
