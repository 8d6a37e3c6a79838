// End weights for the trapezoid rule.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_rule() {
    return {.name = "rule", .fields = {shared_fields::nodes, shared_fields::weights}};
}

}  // namespace byparts::exact
