// The dual points lie halfway between the nodes, with or without one on the boundary.
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {

Design staggered_design(const Brief& brief) {
    const int tau = brief.boundary_order;
    const int width = brief.width;
    Design design{{Kind::staggered, brief,
                   lagrange_weights(unit_points(fraction(1 - brief.order, 2), brief.order), 1)}};
    Blueprint& b = design.blueprint;
    const RationalVector x = brief.first_nodes(brief.last_listed_node() + 2);
    if (!brief.cell_centres) b.table.dual_nodes.emplace_back();
    for (int i = 0; i + 1 < length(x); ++i) b.table.dual_nodes.emplace_back((x[i] + x[i + 1]) / 2);
    b.table.dual_diagonal_norm = b.unknown_norm(Field::dual_norm, width);
    b.table.dual_boundary =
        brief.cell_centres ? b.unknown_stencil(Field::dual_boundary, width, 0, tau) : constants({1});
    b.unknown_corner(Field::rows, width, width, tau + 1);

    const TableFields<Affine> t(b.table);
    b.table.dual_rows =
        (-transpose(t.product(Field::rows) + t.first_row(b.table.dual_boundary, Side::dual))).rows(width);
    b.require_accuracy(Field::rows, 1);
    b.require_accuracy(Field::dual_rows, 1);
    design.fits_waves = true;
    return design;
}

}  // namespace byparts::exact
