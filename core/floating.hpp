// Double-precision matrices for the searches. The costly Eigen kernels are compiled once, behind these
// functions.
#pragma once

#include <Eigen/Core>

#include "byparts/core/orthogonal_basis.hpp"

namespace byparts::exact {

using Eigen::MatrixXd;
using Eigen::VectorXd;

MatrixXd to_eigen(const DoubleMatrix& rows);
MatrixXd to_eigen(const RationalMatrix& rows);
VectorXd to_eigen(const RationalVector& values);
RationalVector to_rationals(const VectorXd& values);

MatrixXd times(const MatrixXd& a, const MatrixXd& b);

/// a^T a.
MatrixXd gram(const MatrixXd& a);

/// The lower triangular L with L L^T = a; empty unless a is positive definite.
std::optional<MatrixXd> cholesky(const MatrixXd& a);

/// The same, with the least shift of the diagonal that makes it succeed: for normal equations near an
/// optimum.
std::optional<MatrixXd> shifted_cholesky(MatrixXd a);

/// L^-1 b and L^-T b.
MatrixXd solve_lower(const MatrixXd& lower, const MatrixXd& b);
MatrixXd solve_lower_transposed(const MatrixXd& lower, const MatrixXd& b);

/// (L L^T)^-1 b.
MatrixXd solve_cholesky(const MatrixXd& lower, const MatrixXd& b);

/// a^-1 b for any square a.
MatrixXd solve_general(const MatrixXd& a, const MatrixXd& b);

/// The lower triangular L with L L^T = a^T a, by Householder reflections, which do not square the condition.
MatrixXd gram_factor(const MatrixXd& a);

/// As many columns as a has rows, each in turn the furthest from the span of the earlier ones.
std::vector<int> dominant_columns(MatrixXd a);

/// The eigenvalues of a symmetric matrix, ascending, and if asked its eigenvectors as columns.
VectorXd eigenvalues(const MatrixXd& a, MatrixXd* vectors = nullptr);

}  // namespace byparts::exact
