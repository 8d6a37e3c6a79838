// The inequalities: H is positive definite, the energy matrix is semidefinite, the operator norm is bounded.
// The arguments that come from a floating-point search can make a proof succeed, but never make one wrong.
#pragma once

#include "byparts/core/operator.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// The first rows, on the half line, of the matrix that must be semidefinite: Q_minus - Q_plus for an upwind
/// pair, and M = B S - H D2 for a second derivative. On a finite grid the right end is their mirror image.
template <class Number>
std::vector<std::vector<Number>> energy_rows(const Coefficients<Number>& table, int count) {
    std::vector<std::vector<Number>> rows(count);
    if (table.kind == Kind::upwind) rows = product_rows(table, true, count);
    const auto subtract = [](std::vector<Number>& row, const std::vector<Number>& other) {
        row.resize(std::max(row.size(), other.size()));
        for (std::size_t j = 0; j < other.size(); ++j) row[j] -= other[j];
    };
    const std::vector<std::vector<Number>> product = product_rows(table, false, count);
    for (int i = 0; i < count; ++i) subtract(rows[i], product[i]);
    subtract(rows[0], table.boundary_derivative);
    return rows;
}

/// Entries 0 to s of an interior row of that matrix, from its diagonal on.
RationalVector energy_stencil(const Table& table);

/// That matrix less the copies of an interior block at first_shift, first_shift + 1, ... It is 0 outside this
/// corner, which ends at first_shift + s and must hold all boundary rows.
RationalMatrix corner_remainder(const Table& table, const RationalMatrix& block, int first_shift);

/// Empty when H is positive definite. H must be symmetric.
std::optional<Failure> check_norm_definite(const Table& table);

/// The grid sizes on which the energy matrix is proved semidefinite, if any. All identities must hold.
/// With a `block`, the proof splits the matrix into two corners and shifted copies of the block, and covers
/// every large grid. Without, a few sizes are factorised one by one.
std::optional<GridSizes> prove_semidefinite(const Table& table, const std::optional<RationalMatrix>& block);

/// [[rho H, Q], [Q^T, rho H]] with the two halves interleaved, so that it is banded. It is semidefinite
/// exactly when the table's norm bound holds.
RationalMatrix bound_matrix(const Table& table);

/// Whether a - lower lower^T is diagonally dominant, which proves the symmetric matrix a semidefinite.
bool dominates_square(const RationalMatrix& a, const RationalMatrix& lower);

}  // namespace byparts::exact
