// Summation by parts: Q + Q^T = B, with Q = H D.
#include "byparts/verifier/check/quadrature.hpp"

namespace byparts::exact {

const Conditions first_derivative_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    const auto Q = c.table.product(Field::rows);
    const auto half_B = c.table.first_row({Number(fraction(-1, 2))});
    c.skew({"Q + Q^T = B"}, Q - half_B);
    c.has_order(Field::rows, 1);
    // This follows from the rest. It shows when the norm alone is at fault.
    admits_derivative(c, c.table.list(Field::interior));
};

}  // namespace byparts::exact
