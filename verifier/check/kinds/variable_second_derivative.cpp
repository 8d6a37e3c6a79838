// H D2(b) = -M(b) - b_0 e d^T, with M(b) = sum_k b_k M_k.
#include <numeric>

#include "byparts/verifier/check/energy.hpp"

namespace byparts::exact {

const Conditions variable_second_derivative_conditions = []<class Number>(Check<Number>& c) {
    c.norm();
    const int degree =
        std::max(c.claim.boundary_order + 1, c.table.further().boundary_derivative_order.value_or(1));
    const auto d = c.boundary_stencil(Field::boundary_derivative, "boundary derivative", 1, degree);
    const Blocks<Number> M(c.table);
    for (int k = -1; k < M.count(); ++k) {
        const Field field = k < 0 ? Field::interior_block : Field::blocks;
        const auto block = k < 0 ? closure(c.table.grid(), c.table.rows(field), {}) : M.block(k);
        c.symmetric({.law = "M_k symmetric", .field = field, .part = k}, block);
        c.require([=](Identities<Number>& list) {
            for (int i = 0; i < block.corner(); ++i)
                list.push_back({{.law = "zero row sums", .field = field, .row = i, .part = k},
                                std::accumulate(block.values(i).begin(), block.values(i).end(), Number{})});
        });
        c.semidefinite({"each M_k positive semidefinite", "has a negative eigenvalue", block, k});
    }
    // No row has an order past its length, so these powers of x in b suffice to measure it too.
    const int powers = std::max({c.claim.order, c.claim.boundary_order, 2 * M.half() + 1});
    for (int p = 0; p <= powers; ++p) {
        c.has_order({Field::blocks, -(M.weighted(p) + Rational(p == 0 ? 1 : 0) * d), c.table.norm(), 2 - p,
                     std::max(M.corner(), c.table.width()), p});
    }
    allows_borrowing(c, M.weighted(0), d);
    if (const auto Q = compatible_derivative(c)) {
        const auto D = c.table.divided(Field::compatible_rows);
        // The last of these stands for all later nodes.
        for (int k = 0; k <= std::max({M.count(), Q->corner(), D.corner()}); ++k) {
            const auto square = transpose(single_row(*Q, k)) * single_row(D, k);
            c.semidefinite({"each M_k - H_k d_k d_k^T positive semidefinite (compatible)",
                            "less its part of D^T H D has a negative eigenvalue",
                            M.block(k) - fraction(1, 2) * (square + transpose(square)), k});
        }
    }
};

}  // namespace byparts::exact
