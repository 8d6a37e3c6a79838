// H D2 = -M + B S, where the first row of S is du/dx at the boundary.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions second_derivative_conditions = [](auto& c) {
    c.norm();
    const auto S = c.boundary_stencil(Field::boundary_derivative, "boundary derivative", 1, 1);
    const auto M = c.table.boundary() * S - c.table.product(Field::rows);
    c.symmetric("H D2 = -M + B S with M symmetric", -M);
    c.has_order(Field::rows, 2);
    c.semidefinite({"M positive semidefinite", "M has a negative eigenvalue", M});
};

}  // namespace byparts::exact
