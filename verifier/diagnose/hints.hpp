// Floating-point searches that help to prove, or to refute, the inequalities.
#pragma once

#include "byparts/verifier/check/exact_check.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"

namespace byparts::exact {

/// The exact check, with hints. Semidefiniteness that was proved for a few grid sizes only counts as
/// undecided when there are signs that it fails on larger ones.
Findings check_with_hints(const Table& table, const Claim& claim);

/// The inequalities that fail throughout the neighbourhood of `table`.
std::vector<Failure> violated_inequalities(const Table& table, const Neighbourhood& neighbourhood);

}  // namespace byparts::exact
