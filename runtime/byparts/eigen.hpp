// Public. H, D and Q = H D as Eigen sparse matrices. This header alone needs Eigen.
#pragma once

#include <Eigen/SparseCore>

#include "byparts/detail/banded.hpp"

namespace byparts {

template <class Real = double>
using SparseMatrix = Eigen::SparseMatrix<Real, Eigen::RowMajor>;

namespace detail {

template <class Real, class ForEachEntry>
SparseMatrix<Real> assemble(std::size_t count, const Real& scale, const ForEachEntry& for_each_entry) {
    if (!is_finite(scale)) throw Error("the spacing is 0, or not finite");
    std::vector<Eigen::Triplet<Real, Eigen::Index>> entries;
    for (std::size_t row = 0; row < count; ++row) {
        for_each_entry(row, [&](std::size_t column, const Real& value) {
            entries.emplace_back(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column),
                                 scale * value);
        });
    }
    SparseMatrix<Real> matrix(static_cast<Eigen::Index>(count), static_cast<Eigen::Index>(count));
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

}  // namespace detail

template <class Real = double, class Table>
SparseMatrix<Real> norm_matrix(const Table& table, std::size_t count, const real_t<Real>& h) {
    const Scheme<Real>& s = scheme<Real>(table);
    detail::require_nodes(count, s.least_samples());
    return detail::assemble<Real>(
        count, h, [&](std::size_t row, const auto& add) { detail::for_each_norm_entry(s, row, count, add); });
}

template <class Real = double, class Table>
SparseMatrix<Real> derivative_matrix(const Table& table, std::size_t count, const real_t<Real>& h) {
    const Scheme<Real>& s = scheme<Real>(table);
    const auto d = detail::Banded<Real>::derivative(s);
    d.require_halo(count);
    const Real scale = detail::derivative_scale(h, s.derivative);
    return detail::assemble<Real>(
        count, scale, [&](std::size_t row, const auto& add) { d.for_each_entry(row, count, add); });
}

/// Q, for spacing 1. For a first derivative it is the same for every spacing.
template <class Real = double, class Table>
SparseMatrix<Real> product_matrix(const Table& table, std::size_t count) {
    return norm_matrix<Real>(table, count, Real(1)) * derivative_matrix<Real>(table, count, Real(1));
}

}  // namespace byparts
