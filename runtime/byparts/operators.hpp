// Public. H and D of a summation-by-parts operator, applied without a matrix.
#pragma once

#include <cmath>

#include "byparts/linear.hpp"

namespace byparts {

namespace detail {

template <class Real, class Table>
BYPARTS_COLD Band<Real> plain_band(const Table& table) {
    static_cast<void>(Banded<Real>::derivative(scheme<Real>(table)));
    return Band<Real>(main_band(scheme<Real>(table), false));
}

/// It is built on first use.
template <class Real, class Table>
inline const Band<Real>& derivative_band(const Table& table) {
    static const Band<Real> band = plain_band<Real>(table);
    return band;
}

}  // namespace detail

/// The block with the halo that D, and a full norm, read.
template <class Real = double, class Table>
Block with_halo(const Table& table, const Block& block) {
    const Scheme<Real>& s = scheme<Real>(table);
    Block wide = detail::Banded<Real>::full_norm(s).with_halo(block);
    if (s.derivative == 0) return wide;
    const Block for_derivative = detail::Banded<Real>::derivative(s).with_halo(block);
    wide.before = std::max(wide.before, for_derivative.before);
    wide.after = std::max(wide.after, for_derivative.after);
    return wide;
}

/// D along one axis of an array, written to `out`, which lacks that axis' halo.
template <class Table, class Range, class Out>
BYPARTS_FLATTEN inline void derivative_along(const Table& table, const Range& array, ShapeView shape,
                                             std::size_t axis, const real_t<detail::operand_t<Range>>& h,
                                             Out&& out) {
    using Real = real_t<detail::operand_t<Range>>;
    constexpr auto kernel = detail::kernel_of<Real, Table, true>;
    if constexpr (std::is_same_v<Table, Scheme<Real>>) {
        const auto d = detail::Banded<Real>::derivative(table);
        detail::apply_along<Real, true>(d, nullptr, kernel, array, out, shape, axis,
                                        detail::derivative_scale(h, table.derivative), Real(0));
    } else {
        constexpr int power = detail::derivative_of_kind(Table::kind);
        const detail::Band<Real>& d = detail::derivative_band<Real>(table);
        detail::apply_along<Real, true>(d.banded, &d.corners, kernel, array, out, shape, axis,
                                        detail::derivative_scale(h, power), Real(0));
    }
}

template <class Table, class Range>
std::vector<sample_t<Range>> derivative_along(const Table& table, const Range& array, ShapeView shape,
                                              std::size_t axis, const spacing_t<Range>& h) {
    const detail::Slabs slabs(shape, axis);
    detail::require_size(static_cast<std::size_t>(std::size(array)), slabs.elements, "the array");
    std::vector<sample_t<Range>> result(slabs.outer * shape[axis].size * slabs.inner);
    derivative_along(table, array, shape, axis, h, result);
    return result;
}

/// D u on a block's own nodes. For a second-derivative table it is D2 u, and for an upwind pair D_plus u.
template <class Table, class Range>
std::vector<sample_t<Range>> derivative(const Table& table, const Range& u, const spacing_t<Range>& h,
                                        const Block& block) {
    return derivative_along(table, u, {block}, 0, h);
}

template <class Table, class Range>
std::vector<sample_t<Range>> derivative(const Table& table, const Range& u, const spacing_t<Range>& h) {
    return derivative(table, u, h, Block(std::size(u)));
}

/// A block's share of u^* H v. Only a full norm needs a halo.
template <class Table, class U, class V>
sample_t<U> inner_product(const Table& table, const U& u, const V& v, const spacing_t<U>& h,
                          const Block& block) {
    using T = sample_t<U>;
    using Real = real_t<T>;
    const Scheme<Real>& s = scheme<Real>(table);
    detail::require_spacing(h);
    detail::Banded<Real>::full_norm(s).require_halo(block);
    const detail::Contiguous<T> left(u, block.stored(), "u");
    const detail::Contiguous<T> right(v, block.stored(), "v");
    std::vector<T> weighted(std::min(detail::piece_length, block.size));
    detail::CompensatedSum<T> total;
    for (std::size_t first = block.offset; first < block.end(); first += weighted.size()) {
        const std::size_t count = std::min(weighted.size(), block.end() - first);
        // The sum over a block of conj(u) H v is the conjugate of that of u conj(H v).
        detail::apply_norm(s, first, first + count, block, right.data(), weighted.data());
        for (T& x : weighted) x = detail::conjugate(x);
        total.add(detail::dot_arrays(left.data() + block.position(first), weighted.data(), count));
    }
    return h * detail::conjugate(total.value());
}

template <class Table, class U, class V>
sample_t<U> inner_product(const Table& table, const U& u, const V& v, const spacing_t<U>& h) {
    return byparts::inner_product(table, u, v, h, Block(std::size(u)));
}

/// A block's share of u^* H v on a grid of any dimension. `cell` is the product of the spacings.
template <class Table, class U, class V>
sample_t<U> inner_product_over(const Table& table, const U& u, const V& v, ShapeView shape,
                               const spacing_t<U>& cell) {
    using T = sample_t<U>;
    using Real = real_t<T>;
    const Operator<Real> h = norm_of(table, Real(1));
    detail::require_spacing(cell);
    const std::size_t elements = detail::Slabs(shape, 0).elements;
    const detail::Contiguous<T> left(u, elements, "u", shape.back().stored());
    const detail::Contiguous<T> right(v, elements, "v", shape.back().stored());
    std::vector<T> weighted(right.data(), right.data() + elements);
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
        std::vector<T> next(elements, T(0));
        h.apply(weighted, next, shape, axis);
        weighted.swap(next);
    }
    // The halos are 0 by now, and must stay so whatever u holds there.
    return cell * detail::sum_terms<T>(0, elements, [&](std::size_t i) {
               return weighted[i] == T(0) ? T(0) : T(detail::conjugate(left.data()[i]) * weighted[i]);
           });
}

template <class Table, class U>
spacing_t<U> norm_over(const Table& table, const U& u, ShapeView shape, const spacing_t<U>& cell) {
    using std::abs;
    using std::sqrt;
    return sqrt(spacing_t<U>(abs(inner_product_over(table, u, u, shape, cell))));
}

/// sqrt(u^* H u).
template <class Table, class U>
spacing_t<U> norm(const Table& table, const U& u, const spacing_t<U>& h) {
    using std::abs;
    using std::sqrt;
    return sqrt(spacing_t<U>(abs(byparts::inner_product(table, u, u, h))));
}

}  // namespace byparts
