#pragma once

#include "byparts/core/floating.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"

namespace byparts::exact {

/// The conditions on a neighbourhood, to first order and fit for double precision. Those that test one row on
/// rising powers are recombined to be orthonormal. Each gets a slack variable as large as its remainder, so
/// that redundant conditions need no decision on rank.
struct LinearModel {
    struct Group {
        std::vector<int> conditions;  ///< Positions in the list of conditions.
        std::vector<int> variables;
        OrthogonalBasis basis;
        MatrixXd slopes;  ///< A row for each condition; a column for each variable, then for each slack.
        int first_row = 0;
    };

    LinearModel(const Identities<Enclosure>& list, int variables);

    /// Residuals of the listed conditions, recombined like the slopes, in units of `unit`.
    [[nodiscard]] VectorXd convert(const RationalVector& residuals, const Rational& unit) const;

    /// Multipliers of the listed conditions that amount to these of the recombined ones.
    [[nodiscard]] RationalVector multipliers(const VectorXd& weights) const;

    std::vector<Group> groups;
    int condition_count = 0;
    int variable_count = 0;
    int row_count = 0;
    Rational scale;     ///< The largest recombined residual, with the radii as the unit.
    VectorXd residual;  ///< The recombined residuals over `scale`.
};

}  // namespace byparts::exact
