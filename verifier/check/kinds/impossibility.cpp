// An impossibility has no identities of its own: all that it says is in its certificate.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions impossibility_conditions = [](auto& /*c*/) {};

}  // namespace byparts::exact
