// For each kind that is put together from parts: which arrays could be those.
#pragma once

#include "byparts/audit/assembly.hpp"
#include "byparts/audit/operators.hpp"
#include "byparts/audit/recognition.hpp"

namespace byparts::audit {

/// The kinds that an array could hold the rows of, by quick tests. `near` is asked for only if there is one.
std::vector<Plan> plans_for(const Offer<Candidate>& rows,
                            const std::function<std::vector<Offer<Candidate>>()>& near);

/// The table with a variable coefficient, given that for b = 1.
Draft with_blocks(const Draft& constant, const Piece& piece);

}  // namespace byparts::audit
