// An upwind pair: the two operators are adjoint up to B, and their difference damps.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions upwind_conditions = [](auto& c) {
    c.norm();
    const auto plus = c.table.product(Field::rows);
    const auto minus = c.table.product(Field::minus_rows);
    c.vanishes({"Q_plus + Q_minus^T = B"}, plus + transpose(minus) - c.table.boundary());
    c.has_order(Field::rows, 1);
    c.has_order(Field::minus_rows, 1);
    c.semidefinite({"H (D_plus - D_minus) negative semidefinite",
                    "H (D_plus - D_minus) has a positive eigenvalue", minus - plus});
};

}  // namespace byparts::exact
