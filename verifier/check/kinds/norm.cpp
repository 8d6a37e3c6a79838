// H is a norm if a first derivative exists with it and the central stencil.
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/quadrature.hpp"

namespace byparts::exact {

const Conditions norm_conditions = []<class Number>(Check<Number>& c) {
    const RationalVector central = central_stencil(c.claim.order);
    c.norm();
    admits_derivative(c, std::vector<Number>(central.begin(), central.end()));
};

}  // namespace byparts::exact
