// H D3 = R - e d2^T + d1 d1^T / 2.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions third_derivative_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    const auto d = [&](int k) {
        return c.boundary_stencil(Field::boundary_derivatives, "boundary derivative", k,
                                  std::max(c.claim.boundary_order + 2, k));
    };
    const auto d1 = d(1);
    const auto d2 = d(2);
    c.skew({"R antisymmetric"}, c.table.product(Field::rows) + d2 - fraction(1, 2) * (transpose(d1) * d1));
    c.has_order(Field::rows, 3);
};

}  // namespace byparts::exact
