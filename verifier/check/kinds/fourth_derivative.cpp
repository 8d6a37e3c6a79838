// H D4 = N - e d3^T + d1 d2^T.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions fourth_derivative_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    const auto d = [&](int k) {
        return c.boundary_stencil(Field::boundary_derivatives, "boundary derivative", k,
                                  std::max(c.claim.boundary_order + 3, k));
    };
    const auto d1 = d(1);
    const auto d2 = d(2);
    const auto N = c.table.product(Field::rows) + d(3) - transpose(d1) * d2;
    c.symmetric({"N symmetric"}, N);
    c.has_order(Field::rows, 4);
    c.semidefinite({"N positive semidefinite", "N has a negative eigenvalue", N});
};

}  // namespace byparts::exact
