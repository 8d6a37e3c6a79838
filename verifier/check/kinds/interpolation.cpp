// The two directions are adjoint. H_f is half the second norm.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions interpolation_conditions = []<class Number>(Check<Number>& c) {
    const auto H = c.norm();
    c.dual_norm();
    const auto to_fine = fraction(1, 2) * c.table.product(Field::dual_rows);
    c.vanishes({"H_f I_c2f = I_f2c^T H_c"}, c.table.product(Field::rows) - transpose(to_fine));
    c.has_order(Field::rows, 0);
    c.has_order(Field::dual_rows, 0);
    // Adjoint maps have the same norm, so this says the same as the inequality on the fine grid.
    if (c.table.further().contractive)
        c.semidefinite({"contractive", "the interpolation increases the norm",
                        H - transpose(to_fine) * c.table.divided(Field::dual_rows)});
};

}  // namespace byparts::exact
