// The conditions on weights alone. Theorems are numbered as in Hicken and Zingg's paper.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// The errors at one end of the quadrature whose weights are the row sums of H, for the degrees below
/// `count`. It has order q when the first q - 1 are 0. The first that is not 0 is sum w x^k - L(x^k).
template <class Number>
std::vector<Number> quadrature_residuals(const HalfLine<Number>& norm, int count);

/// Entry (a, b): the defect of summation by parts for x^a and x^b, which involves H and the interior stencil
/// alone. An operator of boundary order tau exists exactly when these are 0 for a, b <= tau (Kreiss and
/// Scherer).
template <class Number>
RowsOf<Number> norm_residuals(const HalfLine<Number>& norm, const std::vector<Number>& stencil, int tau);

/// Theorem 1 for a rule, and Corollary 1 for a norm.
template <class Number>
void has_quadrature_order(Check<Number>& c, int order) {
    const bool of_norm = c.table.kind().has(Field::norm);
    c.require([of_norm, order, norm = c.table.norm()](Identities<Number>& list) {
        Label label{.law = of_norm ? "quadrature order (Corollary 1)" : "quadrature order (Theorem 1)",
                    .field = of_norm ? Field::norm : Field::weights,
                    .implied = of_norm};
        for (Number& residual : quadrature_residuals(norm, std::max(order - 1, 0))) {
            ++label.degree;
            list.push_back({label, std::move(residual)});
        }
    });
}

/// Propositions 1 and 2, and the order of the quadrature that follows from them.
template <class Number>
void admits_derivative(Check<Number>& c, const std::vector<Number>& stencil) {
    const bool diagonal = !c.table.has_full_norm();
    const bool has_rows = c.table.kind().has(Field::rows);
    const int order = c.claim.order;
    const int tau = std::min(c.claim.boundary_order, order);
    c.require([=, norm = c.table.norm()](Identities<Number>& list) {
        const RowsOf<Number> residuals = norm_residuals(norm, stencil, tau);
        const std::string_view law = diagonal ? "Kreiss-Scherer conditions (Proposition 2)"
                                              : "Kreiss-Scherer conditions (Proposition 1)";
        for (int degree = 1; degree <= 2 * tau; ++degree) {
            for (int a = degree / 2; a >= std::max(degree - tau, 0); --a) {
                const bool repeats = diagonal && a < degree / 2 && degree <= order;
                list.push_back({{law, Field::norm, -1, -1, degree - 1, a, repeats || has_rows},
                                residuals[a][degree - a]});
            }
        }
    });
    has_quadrature_order(c, std::min(order, diagonal ? 2 * tau : tau + 1));
}

}  // namespace byparts::exact
