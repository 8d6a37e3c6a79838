// A rule meets the Euler-Maclaurin conditions of its order.
#include "byparts/verifier/check/quadrature.hpp"

namespace byparts::exact {

const Conditions rule_conditions = [](auto& c) { has_quadrature_order(c, c.claim.order); };

}  // namespace byparts::exact
