// The H of a first derivative, without the derivative.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_norm() {
    return {.name = "norm", .fields = {shared_fields::nodes, shared_fields::norm}};
}

}  // namespace byparts::exact
