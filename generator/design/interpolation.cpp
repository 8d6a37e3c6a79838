// In the interior, a fine point on a node takes its value, and one between two nodes that of a polynomial.
#include "byparts/core/operator.hpp"
#include "byparts/generator/design/corners.hpp"
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {

Design interpolation_design(const Brief& brief) {
    const RationalVector midpoint =
        lagrange_weights(unit_points(fraction(1 - brief.order, 2), brief.order), 0);
    RationalVector stencil(2 * brief.order - 1);
    for (std::size_t j = 0; j < midpoint.size(); ++j) stencil[2 * j] = midpoint[j] / 2;
    stencil[brief.order - 1] = fraction(1, 2);
    Design design{{Kind::interpolation, brief, stencil}};
    Blueprint& b = design.blueprint;
    const int fine_rows = std::max(
        TableFields<Affine>(b.table).stencil_row(Field::rows, brief.width - 1).end(), length(brief.norm));
    b.unknown_corner(Field::rows, brief.width, fine_rows, brief.boundary_order);
    b.require_accuracy(Field::rows, 0);
    b.require_accuracy(Field::dual_rows, 0);
    design.finish = [contractive = brief.contractive](Table table) {
        table.further.contractive = contractive;
        return in_form(table, Form::derivative);
    };
    if (!brief.contractive) return design;

    // H_c - I_c2f^T H_f I_c2f is quadratic in the first rows of I_c2f, so those go to a border.
    const Tail tail(centred_sum({fraction(1, 2)}, fraction(-1, 2), squared_stencil(midpoint)));
    const auto loss = [=](const TableFields<double>& t) {
        const HalfLine<double> q = t.product(Field::rows);
        const MatrixXd whole = tail.corner(t.norm() - q * t.divided(Field::dual_rows));
        const MatrixXd border = dense_corner(q, static_cast<int>(whole.rows()), fine_rows);
        const MatrixXd fine_norm = dense_corner(t.norm(Side::dual), fine_rows, fine_rows) / 2;
        return bordered(whole + times(border, solve_general(fine_norm, border.transpose())), border,
                        fine_norm);
    };
    design.definite = {off_polynomials(loss, brief, brief.boundary_order, fine_rows)};
    return design;
}

}  // namespace byparts::exact
