// A, which is undivided and is added to the right-hand side, and H A.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_dissipation() {
    const FieldDescription rows{.names = {"A", "A", " diss dissipation "},
                                .product_names = {"HA", "\\mathrm{HA}", " ha "}};
    return {.name = "dissipation",
            .format = 2,
            .fields = {shared_fields::nodes, shared_fields::norm, shared_fields::interior, rows}};
}

}  // namespace byparts::exact
