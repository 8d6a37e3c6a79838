// The optional claims on the matrix M of a second derivative, be its coefficient constant or not.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// `d` is e d^T.
template <class Number>
void allows_borrowing(Check<Number>& c, const HalfLine<Number>& stiffness, const HalfLine<Number>& d) {
    if (const auto& amount = c.table.further().borrowing)
        c.semidefinite({"M - a d d^T positive semidefinite (borrowing)",
                        "M - a d d^T has a negative eigenvalue", stiffness - *amount * (transpose(d) * d)});
}

/// Q = H D for the table's compatible first derivative, if it has one, which must sum by parts.
template <class Number>
std::optional<HalfLine<Number>> compatible_derivative(Check<Number>& c) {
    if (c.table.rows(Field::compatible_rows).empty()) return std::nullopt;
    const HalfLine<Number> Q = c.table.product(Field::compatible_rows);
    c.skew({"Q + Q^T = B", Field::compatible_rows}, Q - c.table.first_row({Number(fraction(-1, 2))}));
    c.has_order(Field::compatible_rows, 1);
    return Q;
}

}  // namespace byparts::exact
