// Public. Integrals over curvilinear grids: J^T (H x H) f, with the Jacobian J from the D of the same table.
// Arrays have their last index fastest. The result is negative if the coordinates reverse the orientation.
// With OpenMP the work is shared among the threads, and the result is the same for any number of them.
#pragma once

#include "byparts/detail/box.hpp"

namespace byparts {
namespace detail {

/// One thread's pass over lines. It holds a few lines' worth of memory.
template <class T, std::size_t N>
class LineIntegrator {
  public:
    using Real = real_t<T>;
    using Node = typename Box<Real, N>::Node;

    LineIntegrator(const Box<Real, N>& box, const std::array<const Real*, N>& coordinates, const T* f)
        : box_(box),
          coordinates_(coordinates),
          f_(f),
          piece_(std::min(piece_length / N, box.block(N - 1).size)),
          metrics_(N * N * piece_),
          weighted_(piece_),
          across_(box.block(N - 1).stored()) {}

    T line(Node node) {
        const Block& along = box_.block(N - 1);
        Real weight(1);
        const T* values = norm_across(node, weight);
        CompensatedSum<T> total;
        for (; node[N - 1] < along.end(); node[N - 1] += piece_) {
            const std::size_t count = std::min(piece_, along.end() - node[N - 1]);
            for (std::size_t k = 0; k < N * N; ++k)
                box_.differentiate(coordinates_[k % N], k / N, node, count, &metrics_[k * piece_], scratch_);
            determinants(count);
            apply_norm(box_.scheme(), node[N - 1], node[N - 1] + count, along, values, weighted_.data());
            total.add(dot_arrays(weighted_.data(), metrics_.data(), count));
        }
        return weight * total.value();
    }

  private:
    /// H along every axis but the last, as `weight` times a stored line. Only a full norm combines several
    /// lines.
    const T* norm_across(const Node& node, Real& weight) {
        lines_.assign(1, {f_, Real(1)});
        for (std::size_t axis = 0; axis + 1 < N; ++axis) {
            earlier_lines_.swap(lines_);
            lines_.clear();
            const Block& block = box_.block(axis);
            for_each_norm_entry(
                box_.scheme(), node[axis], block.total, [&](std::size_t column, const Real& entry) {
                    for (const auto& line : earlier_lines_)
                        lines_.push_back({line.values + block.position(column) * box_.step(axis),
                                          line.coefficient * entry});
                });
        }
        if (lines_.size() == 1) {
            weight = lines_.front().coefficient;
            return lines_.front().values;
        }
        combine(lines_, across_.data(), across_.size());
        return across_.data();
    }

    /// Replaces the first metric with the Jacobian.
    void determinants(std::size_t count) {
        const auto determinant = [](const auto& m) {
            using Value = decltype(m(0));
            if constexpr (N == 2) {
                return Value(m(0) * m(3) - m(1) * m(2));
            } else {
                return Value(m(0) * (m(4) * m(8) - m(5) * m(7)) - m(1) * (m(3) * m(8) - m(5) * m(6)) +
                             m(2) * (m(3) * m(7) - m(4) * m(6)));
            }
        };
        map_arrays(metrics_.data(), piece_, count, determinant);
    }

    const Box<Real, N>& box_;
    std::array<const Real*, N> coordinates_;
    const T* f_;
    std::size_t piece_;
    std::vector<Real> metrics_;  // piece N a + c is the derivative of coordinate c along axis a
    std::vector<T> weighted_;
    std::vector<T> across_;
    std::vector<Summand<Real, Real>> scratch_;
    std::vector<Summand<T, Real>> lines_;
    std::vector<Summand<T, Real>> earlier_lines_;
};

template <class Table, class F, class... Coordinates>
sample_t<F> curvilinear_sum(const Table& table, const Shape& shape, const F& f,
                            const Coordinates&... coordinates) {
    using T = sample_t<F>;
    using Real = real_t<T>;
    constexpr std::size_t N = sizeof...(Coordinates);
    const Box<Real, N> box(scheme<Real>(table), shape);
    const Contiguous<T> values(f, box.elements(), "the integrand", shape.back().stored());
    const std::array<Contiguous<Real>, N> arrays{
        Contiguous<Real>(coordinates, box.elements(), "a coordinate", shape.back().stored())...};
    std::array<const Real*, N> pointers{};
    for (std::size_t c = 0; c < N; ++c) pointers[c] = arrays[c].data();

    // One sum for each first index, added up in a fixed order afterwards.
    std::vector<CompensatedSum<T>> rows(shape[0].size);
    const auto row_count = static_cast<std::ptrdiff_t>(rows.size());
#ifdef _OPENMP
#pragma omp parallel if (box.elements() > 100000)
#endif
    {
        LineIntegrator<T, N> integrator(box, pointers, values.data());
#ifdef _OPENMP
#pragma omp for schedule(static)
#endif
        for (std::ptrdiff_t signed_row = 0; signed_row < row_count; ++signed_row) {
            const auto row = static_cast<std::size_t>(signed_row);
            box.for_each_line(shape[0].offset + row,
                              [&](const auto& node) { rows[row].add(integrator.line(node)); });
        }
    }
    CompensatedSum<T> total;
    for (const CompensatedSum<T>& row : rows) total.add(row.value());
    return total.value();
}

}  // namespace detail

/// The integral of f dx dy. The shape is {n0, n1}, or two blocks with their halos.
template <class Table, class F, class X, class Y>
sample_t<F> integrate_curvilinear(const Table& table, const Shape& shape, const F& f, const X& x,
                                  const Y& y) {
    return detail::curvilinear_sum(table, shape, f, x, y);
}

/// The integral of f dx dy dz.
template <class Table, class F, class X, class Y, class Z>
sample_t<F> integrate_curvilinear(const Table& table, const Shape& shape, const F& f, const X& x, const Y& y,
                                  const Z& z) {
    return detail::curvilinear_sum(table, shape, f, x, y, z);
}

}  // namespace byparts
