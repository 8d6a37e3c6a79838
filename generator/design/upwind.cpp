#include "byparts/core/operator.hpp"
#include "byparts/generator/design/corners.hpp"
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {

Design upwind_design(const Brief& brief) {
    const int ahead = brief.order / 2 + 1;
    const RationalVector stencil = upwind_stencil(brief.order);
    Design design{{Kind::upwind, brief, stencil}};
    Blueprint& b = design.blueprint;
    // A norm fixes the leading error of the stencil's odd part, so with a shared one that must give way.
    if (!brief.norm.empty() && 2 * brief.boundary_order == brief.order) {
        const Affine share = b.unknown({Field::interior}, 2);
        const RationalVector odd =
            centred_sum(central_stencil(2 * ahead), -1, central_stencil(2 * ahead - 2));
        for (int j = 0; j < length(odd); ++j) b.table.interior[j] += Affine(odd[j]) * share;
    }
    b.unknown_corner(Field::rows, brief.width, brief.width, brief.boundary_order + 1);
    b.require_accuracy(Field::rows, 1);
    b.require_accuracy(Field::minus_rows, 1);

    const Tail tail(centred_sum(opposite_stencil(stencil), -1, stencil));
    const auto damping = [tail, width = brief.width](const auto& t) {
        return tail.corner(t.product(Field::minus_rows) - t.product(Field::rows), width);
    };
    design.definite = {off_polynomials(damping, brief, brief.boundary_order + 1)};
    design.fits_waves = true;
    design.finish = [](const Table& table) { return in_form(table, Form::product); };
    return design;
}

}  // namespace byparts::exact
