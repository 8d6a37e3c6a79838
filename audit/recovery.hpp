// Solves for what a file lacks. The result is only a proposal, which the verifier checks with the rest.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// The diagonal norm that most pairs of entries agree on, so that one typo does not spoil it. Empty if it is
/// not determined, or not positive.
Row recover_diagonal_norm(const Draft& draft);

/// A full norm with which a first derivative sums by parts. Empty unless there is just one.
Rows recover_full_norm(const Draft& draft, bool restricted);

/// The fewest uneven nodes with D x = 1, on all rows or else on all but two.
Row recover_nodes(const Draft& draft);

/// The boundary derivative that makes M symmetric in H D2 = -M + B S.
Row recover_boundary_derivative(const Draft& draft);

/// D_plus from D_minus.
Rows recover_plus_rows(const Draft& draft);

}  // namespace byparts::audit
