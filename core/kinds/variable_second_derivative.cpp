// d/dx (b du/dx), as the matrix M(b) = sum_k b_k M_k and the first derivative at the boundary.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_variable_second_derivative() {
    const FieldDescription interior{Field::interior_block,
                                    FieldLayout::block,
                                    {"M_interior", "c"},
                                    "M_k for the later nodes k, with its centre at (k, k)."};
    const FieldDescription blocks{
        .field = Field::blocks,
        .layout = FieldLayout::blocks,
        .names = {"M", "m"},
        .meaning = "The squares M_0, M_1, ..., one below the other. H D2(b) = -sum_k b_k M_k - b_0 e d^T.",
        .stencil = Field::interior_block};
    return {.name = "variable-second-derivative",
            .format = 2,
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::boundary_derivative,
                       interior, blocks, shared_fields::compatible_interior, shared_fields::compatible_rows},
            .derivative = 2};
}

}  // namespace byparts::exact
