// H A = -Delta^T Delta, with differences of half the order.
#include "byparts/core/matrix.hpp"
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {

Table dissipation_table(const Brief& brief) {
    const int p = brief.order / 2;
    const int width = std::max(length(brief.norm), brief.last_listed_node() + p);
    const RationalMatrix differences = difference_rows(brief.first_nodes(width + p), p);
    Table table{
        {.kind = Kind::dissipation, .form = Form::product, .nodes = brief.nodes, .diagonal_norm = brief.norm},
        "",
        "",
        brief.order,
        p};
    table.interior = centred_sum({0}, -1, squared_stencil(lagrange_weights(unit_points(0, p + 1), p)));
    table.rows.resize(width);
    for (const RationalVector& row : differences) {
        for (int i = 0; i < width; ++i) {
            if (at(row, i) != 0) add_multiple(table.rows[i], -row[i], row);
        }
    }
    return table;
}

}  // namespace byparts::exact
