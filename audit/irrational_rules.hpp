// Reads lists as a hybrid Gauss-trapezoidal rule, or as the corrections for a singular point.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// Whether two lists are worth naming if they are read as no rule: the weights add up as those of one do.
bool resembles_hybrid_rule(const Row& nodes, const Row& weights, const std::vector<Site>& sites);

/// A draft is returned only if it holds, or with `faulty` if the verifier can mend it.
std::optional<Draft> read_hybrid_rule(const Row& nodes, const Row& weights, bool faulty,
                                      const std::vector<Site>& sites);

/// Kapur and Rokhlin's, on the even grid.
std::optional<Draft> read_singular_corrections(const Row& list, bool faulty, const std::vector<Site>& sites);

}  // namespace byparts::audit
