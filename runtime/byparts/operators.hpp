// Public. H and D of a summation-by-parts operator, applied without a matrix.
#pragma once

#include <cmath>
#include <functional>

#include "byparts/detail/banded.hpp"

namespace byparts {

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

/// D along one axis of an array, written to `out`, a contiguous range that lacks that axis' halo.
template <class Table, class Range, class Out>
void derivative_along(const Table& table, const Range& array, const Shape& shape, std::size_t axis,
                      const spacing_t<Range>& h, Out&& out) {
    using T = sample_t<Range>;
    using Real = real_t<T>;
    const Scheme<Real>& s = scheme<Real>(table);
    const auto d = detail::Banded<Real>::derivative(s);
    const detail::Slabs slabs(shape, axis);
    const Block& block = shape[axis];
    const Real scale = detail::derivative_scale(h, s.derivative);
    d.require_halo(block);
    const detail::Contiguous<T> values(array, slabs.elements, "the array", shape.back().stored());
    const std::size_t count = slabs.outer * block.size * slabs.inner;
    detail::require_size(static_cast<std::size_t>(std::size(out)), count, "the result");
    T* const result =
        detail::result_array<T>(out, axis + 1 == shape.size() ? block.size : shape.back().stored());
    const std::less<const T*> before;
    if (before(result, values.data() + slabs.elements) && before(values.data(), result + count))
        throw Error("the result overlaps the samples");

    std::vector<detail::Summand<T, Real>> scratch;
    const auto rescale = [&](T* first, std::size_t size) {
        std::for_each(first, first + size, [&](T& x) { x = scale * x; });
    };
    for (std::size_t slab = 0; slab < slabs.outer; ++slab) {
        const T* line = values.data() + slab * block.stored() * slabs.inner;
        for (std::size_t row = block.offset, rows = 0; row < block.end(); row += rows) {
            T* const target = result + (slab * block.size + row - block.offset) * slabs.inner;
            rows = slabs.inner == 1 ? std::min(detail::piece_length, block.end() - row) : 1;
            if (slabs.inner == 1) d.apply(row, row + rows, block, line, target, scratch);
            if (slabs.inner != 1) d.apply_across(row, block, line, slabs.inner, target, slabs.inner, scratch);
            rescale(target, rows * slabs.inner);
        }
    }
}

template <class Table, class Range>
std::vector<sample_t<Range>> derivative_along(const Table& table, const Range& array, const Shape& shape,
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
    return derivative_along(table, u, Shape{block}, 0, h);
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

/// sqrt(u^* H u).
template <class Table, class U>
spacing_t<U> norm(const Table& table, const U& u, const spacing_t<U>& h) {
    using std::abs;
    using std::sqrt;
    return sqrt(spacing_t<U>(abs(byparts::inner_product(table, u, u, h))));
}

}  // namespace byparts
