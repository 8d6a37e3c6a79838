// D3, with the lower derivatives at the boundary.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_third_derivative() {
    const FieldDescription rows{.names = {"D3", "d"}};
    return {.name = "third-derivative",
            .format = 2,
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::interior, rows,
                       shared_fields::boundary_derivatives},
            .derivative = 3};
}

}  // namespace byparts::exact
