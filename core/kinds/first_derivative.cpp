// D, which approximates d/dx, and Q = H D.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_first_derivative() {
    const FieldDescription rows{.names = {"D", "d", " d d1 derivative dmat dd "},
                                .product_names = {"Q", "q", " q q1 skew qmat qq "}};
    return {.name = "first-derivative",
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::interior, rows},
            .derivative = 1,
            .central = true};
}

}  // namespace byparts::exact
