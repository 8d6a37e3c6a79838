// Public. Operators as Eigen sparse matrices. This header alone needs Eigen.
#pragma once

#include <Eigen/SparseCore>

#include "byparts/variable.hpp"

namespace byparts {

template <class Real = double>
using SparseMatrix = Eigen::SparseMatrix<Real, Eigen::RowMajor>;

namespace detail {

template <class Real, class ForEachEntry>
SparseMatrix<Real> assemble(std::size_t rows, std::size_t columns, const ForEachEntry& for_each_entry) {
    std::vector<Eigen::Triplet<Real, Eigen::Index>> entries;
    for_each_entry([&](std::size_t row, std::size_t column, const Real& value) {
        entries.emplace_back(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column), value);
    });
    SparseMatrix<Real> matrix(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

}  // namespace detail

/// On a line of so many points, counted on the grid that the operator reads.
template <class Real>
SparseMatrix<Real> matrix(const Operator<Real>& a, std::size_t count) {
    return detail::assemble<Real>(a.result_block(count).size, count,
                                  [&](const auto& add) { a.for_each_entry(count, add); });
}

template <class Real, class Coefficient>
SparseMatrix<Real> matrix(const VariableOperator<Real>& a, const Coefficient& b) {
    const auto count = static_cast<std::size_t>(std::size(b));
    return detail::assemble<Real>(count, count, [&](const auto& add) { a.for_each_entry(b, add); });
}

template <class Real = double, class Table>
SparseMatrix<Real> norm_matrix(const Table& table, std::size_t count, const real_t<Real>& h) {
    return matrix(norm_of(table, h), count);
}

template <class Real = double, class Table>
SparseMatrix<Real> derivative_matrix(const Table& table, std::size_t count, const real_t<Real>& h) {
    static_cast<void>(detail::Banded<Real>::derivative(scheme<Real>(table)));
    return matrix(operator_of(table, h), count);
}

/// Q, for spacing 1. For a first derivative it is the same for every spacing.
template <class Real = double, class Table>
SparseMatrix<Real> product_matrix(const Table& table, std::size_t count) {
    return norm_matrix<Real>(table, count, Real(1)) * derivative_matrix<Real>(table, count, Real(1));
}

}  // namespace byparts
