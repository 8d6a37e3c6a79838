// A proof that a rule, norm or operator does not exist. The table's certificate holds it.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_impossibility() {
    return {.name = "impossibility", .fields = {shared_fields::nodes}};
}

}  // namespace byparts::exact
