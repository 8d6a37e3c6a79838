// D from a dual grid to the nodes, and D_dual the other way.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_staggered() {
    FieldDescription interior = shared_fields::interior;
    interior.meaning =
        "The interior stencil of both operators, at distances ..., -1/2, 1/2, ... from the row's point.";
    const FieldDescription nodes{
        .field = Field::dual_nodes,
        .layout = FieldLayout::list,
        .names = {"dual_nodes", "y"},
        .meaning = "Distances of the first dual points from the boundary; the spacing is 1 after them.",
        .optional = true};
    const FieldDescription norm{.field = Field::dual_norm,
                                .layout = FieldLayout::norm,
                                .names = {"dual_norm", "g"},
                                .meaning = "The corner of H_dual, which is the identity after it.",
                                .to = Side::dual};
    const FieldDescription rows{.names = {"D", "d"},
                                .meaning = "Boundary rows from the dual grid to the nodes.",
                                .product_names = {"Q", "q"},
                                .partner = Field::dual_rows,
                                .from = Side::dual};
    const FieldDescription back{.field = Field::dual_rows,
                                .names = {"D_dual", "e"},
                                .meaning = "Boundary rows from the nodes to the dual grid.",
                                .product_names = {"Q_dual", "r"},
                                .to = Side::dual};
    const FieldDescription boundary{.field = Field::dual_boundary,
                                    .layout = FieldLayout::boundary_stencil,
                                    .names = {"dual_boundary", "l"},
                                    .meaning = "The stencil of u(0) on the dual grid.",
                                    .from = Side::dual,
                                    .optional = true};
    return {
        .name = "staggered",
        .format = 2,
        .fields = {shared_fields::nodes, nodes, shared_fields::norm, norm, interior, rows, back, boundary},
        .derivative = 1,
        .dual = DualGrid::staggered};
}

}  // namespace byparts::exact
