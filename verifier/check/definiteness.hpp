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

/// How many nodes a splitting of a symmetric matrix takes at its end. Empty unless its parts are
/// semidefinite.
std::optional<int> splitting_depth(const HalfLine<Rational>& a, const Splitting& splitting);

/// The least n >= `smallest` such that the matrix with these two ends is semidefinite on every grid of n
/// nodes or more. `depths` is the sum of those of two splittings with the same block.
int semidefinite_from(const HalfLine<Rational>& left, const HalfLine<Rational>& right, int depths,
                      int smallest);

/// For a symmetric matrix that is 0 past its corner.
bool is_semidefinite_block(const HalfLine<Rational>& a);

/// [[rho H, Q], [Q^T, rho H]] with the two halves interleaved, so that it is banded. It is semidefinite
/// exactly when the table's norm bound holds.
RationalMatrix bound_matrix(const Table& table);

/// Whether a - lower lower^T is diagonally dominant, which proves the symmetric matrix a semidefinite.
bool dominates_square(const RationalMatrix& a, const RationalMatrix& lower);

}  // namespace byparts::exact
