// Public. How good an operator is. These are floating-point figures, not proofs.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// The grid on which the operator norm is taken: 201 nodes, or 4 width + 1 if that is more.
int measuring_nodes(const Table& table);

/// The largest singular value of H^(-1/2) (H D) H^(-1/2). It bounds the spectral radius, and so the time
/// step. For a second derivative M takes the place of H D, and for a staggered pair both operators count.
/// With a right end of its own it is the larger of the two mirrored operators'. Empty unless H is positive
/// definite in double precision.
std::optional<double> operator_norm(const Table& table, int nodes);

/// What a header states: the largest norm on the least grids and the measuring one, rounded up. Empty unless
/// the table is a first or second derivative with mirrored ends.
std::optional<Rational> stated_operator_norm(const Table& table, int least_nodes);

/// sqrt(e^T H e) over the boundary rows, with e_i = sum_j D_ij (x_j - x_i)^degree / degree!.
/// The leading error of an m-th derivative has degree boundary_order + m.
double boundary_error(const Table& table, int degree);

/// The error of an advected wave; see docs/operators.md. Empty unless the table is a first derivative or an
/// upwind pair with mirrored ends.
std::optional<double> wave_error(const Table& table);

/// The largest over the smallest eigenvalue of H, the interior's 1 included.
double norm_condition(const Table& table);

}  // namespace byparts::exact
