// H D2 = -M + B S, where the first row of S is du/dx at the boundary.
#include "byparts/verifier/check/energy.hpp"

namespace byparts::exact {

const Conditions second_derivative_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    const auto d = c.boundary_stencil(Field::boundary_derivative, "boundary derivative", 1,
                                      c.table.further().boundary_derivative_order.value_or(1));
    const auto M = stiffness_of(c.table);
    c.symmetric({"H D2 = -M + B S with M symmetric"}, -M);
    c.has_order(Field::rows, 2);
    c.semidefinite({"M positive semidefinite", "M has a negative eigenvalue", M});
    allows_borrowing(c, M, d);
    if (const auto Q = compatible_derivative(c))
        c.semidefinite({"M - D^T H D positive semidefinite (compatible)",
                        "M - D^T H D has a negative eigenvalue",
                        M - transpose(*Q) * c.table.divided(Field::compatible_rows)});
};

}  // namespace byparts::exact
