// D4, with the lower derivatives at the boundary.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_fourth_derivative() {
    const FieldDescription rows{.names = {"D4", "d"}};
    return {.name = "fourth-derivative",
            .format = 2,
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::interior, rows,
                       shared_fields::boundary_derivatives},
            .derivative = 4};
}

}  // namespace byparts::exact
