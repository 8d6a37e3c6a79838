// The identities that define each kind of table, as residuals that must be 0. They are written once, for
// exact numbers (to certify) and for enclosures (to refute every table within a tolerance).
#pragma once

#include "byparts/verifier/check/enclosure.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

enum class Law {
    boundary_node,
    interior_symmetry,
    interior_accuracy,
    norm_symmetry,
    summation_by_parts,
    accuracy,
    boundary_derivative,
    norm_compatibility,
    quadrature,
};

template <class Number>
struct Condition {
    Law law = Law::quadrature;
    Field field = Field::weights;
    int row = -1;  ///< Each is -1 where it has no meaning.
    int column = -1;
    int degree = -1;
    bool implied = false;  ///< A theorem derives it from the others.
    Number residual;
};

/// All identities of the claim. Their number and order depend on the table's shape alone.
template <class Number>
std::vector<Condition<Number>> conditions(const Coefficients<Number>& table, const Claim& claim);

/// The quadrature's errors at one end, for the degrees below `count`. A rule has order q when the first q - 1
/// are 0. The first that is not 0 is sum w x^k - L(x^k).
template <class Number>
std::vector<Number> quadrature_residuals(const Coefficients<Number>& table, int count);

/// The errors of the first `row_count` rows on (x - x_i)^k for k < count: of D, or of Q if that is what is
/// given.
template <class Number>
std::vector<std::vector<Number>> row_residuals(const Coefficients<Number>& table, bool minus, int row_count,
                                               int count);

/// The same for the interior stencil on an even grid.
template <class Number>
std::vector<Number> stencil_residuals(const Coefficients<Number>& table, int count);

/// Entry (a, b): the defect of summation by parts for x^a and x^b, which involves H and the interior stencil
/// alone. An operator of boundary order tau exists exactly when these are 0 for a, b <= tau (Kreiss and
/// Scherer).
template <class Number>
std::vector<std::vector<Number>> norm_residuals(const Coefficients<Number>& table,
                                                const std::vector<Number>& stencil, int tau);

inline int derivative_degree(Kind kind) { return kind == Kind::second_derivative ? 2 : 1; }

/// Rows from this one on are the interior stencil on evenly spaced nodes.
template <class Number>
int first_plain_row(const Coefficients<Number>& table, int half_stencil) {
    return std::max(table.width(), table.last_listed_node() + half_stencil);
}

}  // namespace byparts::exact
