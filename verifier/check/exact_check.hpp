// The check behind the verdict `exact`.
#pragma once

#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// Help from a floating-point search. See definiteness.hpp.
struct Hints {
    std::optional<RationalMatrix> interior_block;
    std::optional<RationalMatrix> bound_factor;
};

struct Findings {
    std::vector<Failure> failures;
    bool undecided = false;  ///< Nothing failed, but semidefiniteness was not proved.
    GridSizes grid_sizes;
    std::vector<std::string> proved;

    [[nodiscard]] bool exact() const { return failures.empty() && !undecided; }
};

/// Tests every identity and inequality of the claim, and the table's certificate and norm bound if it has
/// them.
Findings check_exact(const Table& table, const Claim& claim, const Hints& hints);

}  // namespace byparts::exact
