// D2, which approximates d^2/dx^2, with the first derivative at the boundary.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_second_derivative() {
    const FieldDescription rows{.names = {"D2", "\\mathrm{D2}", " d2 dxx secondderivative "},
                                .product_names = {"Q2", "", " m stiffness "}};
    return {.name = "second-derivative",
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::interior, rows,
                       shared_fields::boundary_derivative, shared_fields::compatible_interior,
                       shared_fields::compatible_rows},
            .derivative = 2,
            .central = true,
            .stiffness = "M"};
}

}  // namespace byparts::exact
