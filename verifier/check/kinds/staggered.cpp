// The two operators are adjoint, up to the product of the values at the boundary.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions staggered_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    c.dual_norm();
    const auto l =
        c.boundary_stencil(Field::dual_boundary, "value at the boundary", 0, c.claim.boundary_order);
    c.vanishes({"Q + Q_dual^T = -e l^T"},
               c.table.product(Field::rows) + transpose(c.table.product(Field::dual_rows)) + l);
    c.has_order(Field::rows, 1);
    c.has_order(Field::dual_rows, 1);
};

}  // namespace byparts::exact
