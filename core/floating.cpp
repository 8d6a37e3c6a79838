#include "byparts/core/floating.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>

#include "byparts/core/matrix.hpp"

namespace byparts::exact {

MatrixXd to_eigen(const DoubleMatrix& rows) {
    MatrixXd matrix = MatrixXd::Zero(length(rows), column_count(rows));
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < length(rows[i]); ++j) matrix(i, j) = rows[i][j];
    }
    return matrix;
}

MatrixXd to_eigen(const RationalMatrix& rows) {
    DoubleMatrix doubles;
    for (const RationalVector& row : rows) doubles.push_back(to_doubles(row));
    return to_eigen(doubles);
}

VectorXd to_eigen(const RationalVector& values) {
    return VectorXd::Map(to_doubles(values).data(), length(values));
}

RationalVector to_rationals(const VectorXd& values) {
    return to_rationals(DoubleVector(values.data(), values.data() + values.size()));
}

MatrixXd times(const MatrixXd& a, const MatrixXd& b) { return a * b; }

MatrixXd gram(const MatrixXd& a) {
    MatrixXd lower = MatrixXd::Zero(a.cols(), a.cols());
    if (a.size() > 0) lower.selfadjointView<Eigen::Lower>().rankUpdate(a.transpose());
    return lower.selfadjointView<Eigen::Lower>();
}

std::optional<MatrixXd> cholesky(const MatrixXd& a) {
    const Eigen::LLT<MatrixXd> factor(a);
    if (factor.info() != Eigen::Success || !factor.matrixLLT().allFinite()) return std::nullopt;
    return MatrixXd(factor.matrixL());
}

std::optional<MatrixXd> shifted_cholesky(MatrixXd a) {
    double shift = 1e-15;
    for (int attempt = 0; attempt < 6; ++attempt, shift *= 100) {
        if (auto lower = cholesky(a)) return lower;
        a.diagonal() *= 1 + shift;
    }
    return std::nullopt;
}

MatrixXd solve_lower(const MatrixXd& lower, const MatrixXd& b) {
    return lower.triangularView<Eigen::Lower>().solve(b);
}

MatrixXd solve_lower_transposed(const MatrixXd& lower, const MatrixXd& b) {
    return lower.transpose().triangularView<Eigen::Upper>().solve(b);
}

MatrixXd solve_cholesky(const MatrixXd& lower, const MatrixXd& b) {
    return solve_lower_transposed(lower, solve_lower(lower, b));
}

MatrixXd solve_general(const MatrixXd& a, const MatrixXd& b) { return a.partialPivLu().solve(b); }

MatrixXd gram_factor(const MatrixXd& a) {
    const Eigen::HouseholderQR<MatrixXd> qr(a);
    return MatrixXd(qr.matrixQR().topRows(a.cols()).triangularView<Eigen::Upper>()).transpose();
}

std::vector<int> dominant_columns(MatrixXd a) {
    std::vector<int> columns;
    while (length(columns) < a.rows()) {
        VectorXd sizes = a.colwise().norm();
        for (const int taken : columns) sizes(taken) = -1;
        sizes.maxCoeff(&columns.emplace_back());
        const VectorXd unit = a.col(columns.back()).normalized();
        const Eigen::RowVectorXd shares = unit.transpose() * a;
        a.noalias() -= unit * shares;
    }
    return columns;
}

VectorXd eigenvalues(const MatrixXd& a, MatrixXd* vectors) {
    const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(
        a, vectors != nullptr ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
    if (vectors != nullptr) *vectors = solver.eigenvectors();
    return solver.eigenvalues();
}

}  // namespace byparts::exact
