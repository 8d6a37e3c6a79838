// Between the nodes and the same grid halved.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_interpolation() {
    FieldDescription interior = shared_fields::interior;
    interior.meaning = "The interior stencil of I_f2c, centred on its node, at spacing 1/2.";
    const FieldDescription norm{.field = Field::dual_norm,
                                .layout = FieldLayout::norm,
                                .names = {"fine_norm", "g"},
                                .meaning = "The corner of the fine grid's norm, for spacing 1.",
                                .to = Side::dual,
                                .optional = true};
    const FieldDescription rows{.names = {"I_f2c", "r"},
                                .meaning = "Boundary rows from the fine grid to the coarse one.",
                                .partner = Field::dual_rows,
                                .from = Side::dual};
    const FieldDescription back{.field = Field::dual_rows,
                                .names = {"I_c2f", "t"},
                                .meaning = "Boundary rows from the coarse grid to the fine one.",
                                .derived = true,
                                .to = Side::dual};
    return {.name = "interpolation",
            .format = 2,
            .fields = {shared_fields::nodes, shared_fields::norm, norm, interior, rows, back},
            .dual = DualGrid::halved};
}

}  // namespace byparts::exact
