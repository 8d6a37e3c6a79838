// Floating-point searches for what proves, or refutes, the inequalities.
#pragma once

#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {

/// The judge's ruling on a table, with all the help that can be found for it.
Ruling try_witness(const Judge& judge, const Table& witness);

/// The vectors on which the judge's table comes nearest to failing its inequalities.
Counterwitness weakest_vectors(const Judge& judge);

bool has_definite_norm(const Table& table);

}  // namespace byparts::exact
