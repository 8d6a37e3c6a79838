// Proofs of the inequalities. What a search proposes to them can make a proof succeed, but never make one
// wrong.
#pragma once

#include "byparts/core/half_line.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// Empty when H is positive definite. It must be symmetric, and the identity past its corner.
std::optional<Failure> check_definite(const HalfLine<Rational>& norm);

/// A symmetric matrix as a corner plus copies of one block, along the diagonal from `first_shift` on.
struct Splitting {
    RationalMatrix block;
    int first_shift = 0;
};

/// The least n >= `smallest` such that a symmetric matrix, with its mirror image at the right end, is
/// semidefinite on every grid of n nodes or more. Empty unless the splitting proves it for the large ones.
std::optional<int> semidefinite_from(const HalfLine<Rational>& a, const Splitting& splitting, int smallest);

/// [[rho H, Q], [Q^T, rho H]] with the two halves interleaved, so that it is banded. It is semidefinite
/// exactly when the table's norm bound holds.
RationalMatrix bound_matrix(const Table& table);

/// Whether a - lower lower^T is diagonally dominant, which proves the symmetric matrix a semidefinite.
bool dominates_square(const RationalMatrix& a, const RationalMatrix& lower);

}  // namespace byparts::exact
