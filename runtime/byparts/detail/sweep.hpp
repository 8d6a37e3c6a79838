// out = alpha A u + beta out along one axis, in one pass and without allocation.
#pragma once

#include "byparts/detail/corners.hpp"
#include "byparts/detail/taps.hpp"
#include "byparts/detail/threads.hpp"

namespace byparts::detail {

/// What the compiler knows of an operator: the arguments of its `Taps`, and perhaps its boundary rows.
template <std::size_t Size, int Mirror, class Rows = void>
struct Pattern {
    static constexpr std::size_t size = Size;
    static constexpr int mirror = Mirror;
    using Known = Rows;
};

/// The place of a column in the array. A periodic line wraps around where it has no halo.
inline std::ptrdiff_t place_of(std::size_t column, const Block& block, bool periodic) {
    const std::size_t position = block.position(column);
    if (!periodic || block.size < block.total) return static_cast<std::ptrdiff_t>(position);
    const auto total = static_cast<std::ptrdiff_t>(block.total);
    auto place = static_cast<std::ptrdiff_t>(column);
    while (place < 0) place += total;
    while (place >= total) place -= total;
    return place + static_cast<std::ptrdiff_t>(block.before);
}

/// For views with a stride: element by element. terms(u, row, at) sums a row, where at(column) is an index.
template <class T, class Terms>
BYPARTS_KERNEL void sweep_elements(const Sweep<T>& s, bool periodic, const Terms& terms) {
    for (std::size_t slab = 0; slab < s.outer; ++slab) {
        for (std::size_t row = s.rows.offset; row < s.rows.end(); ++row) {
            for (std::size_t k = 0; k < s.inner; ++k) {
                const T total = s.alpha * terms(row, [&](std::size_t column) {
                                    return (slab * s.columns.stored() +
                                            static_cast<std::size_t>(place_of(column, s.columns, periodic))) *
                                               s.inner +
                                           k;
                                });
                T& result = s.out[(slab * s.rows.stored() + s.rows.position(row)) * s.inner + k];
                result = s.beta == real_t<T>(0) ? total : T(total + s.beta * result);
            }
        }
    }
}

template <class T, class Real>
BYPARTS_KERNEL void sweep_strided(const Banded<Real>& a, const Sweep<T>& s) {
    sweep_elements(s, a.periodic, [&](std::size_t row, const auto& at) {
        T total(0);
        a.for_each_entry(row, s.columns.total,
                         [&](std::size_t column, const Real& c) { total = total + c * s.u[at(column)]; });
        return total;
    });
}

inline namespace BYPARTS_VECTORS {

/// One row of lines that lie side by side.
template <bool Adds, class T, class Real>
void sweep_row(const Banded<Real>& a, const Sweep<T>& s, std::size_t row, const T* u, T* out) {
    const auto step = static_cast<std::ptrdiff_t>(s.inner);
    fill<4 * lanes_of<T>, Adds>(
        out + s.rows.position(row) * s.inner, s.inner, s.beta, [&](auto pack, std::size_t i) {
            auto total = decltype(pack)::type::zero();
            a.for_each_entry(row, s.columns.total, [&](std::size_t column, const Real& c) {
                total = total + total.load(u + i + place_of(column, s.columns, a.periodic) * step) * c;
            });
            return total * s.alpha;
        });
}

template <bool Adds, class T, class Real>
BYPARTS_KERNEL void sweep_rows(const Banded<Real>& a, const Sweep<T>& s, std::size_t first, std::size_t last,
                               const T* u, T* out) {
    for (std::size_t row = first; row < last; ++row) sweep_row<Adds>(a, s, row, u, out);
}

/// Whole lines without halos, along the last axis. `One` spares a single short line the set-up of the loop.
template <class AnyPattern, bool Adds, bool One, class Real>
BYPARTS_KERNEL void sweep_lines(const Banded<Real>& a, const Corners<Real>& corners, const Real* u,
                                std::size_t columns, Real* out, std::size_t count, Real alpha, Real beta) {
    using Known = typename AnyPattern::Known;
    constexpr std::size_t lanes = lanes_of<Real>;
    const Taps<Real, AnyPattern::size, AnyPattern::mirror> taps(a.interior.stencils[0], alpha);
    const std::size_t depth = corner_depth<Known>(corners);
    const std::size_t rows = columns + static_cast<std::size_t>(a.interior.excess);
    for (const std::size_t first = depth + static_cast<std::size_t>(a.interior.stencils[0].lead); count > 0;
         --count, u += columns, out += rows) {
        if constexpr (std::is_void_v<Known>) {
            std::size_t k = 0;
            for (; k + 2 * lanes <= depth; k += 2 * lanes) {
                if (!corners_of_line<2 * lanes, Adds>(corners, k, u, columns, out, rows, alpha, beta))
                    sparse_corners_of_line(corners, k, k + 2 * lanes, u, columns, out, rows, alpha, beta);
            }
            if (k < depth && !corners_of_line<lanes, Adds>(corners, k, u, columns, out, rows, alpha, beta))
                sparse_corners_of_line(corners, k, depth, u, columns, out, rows, alpha, beta);
        } else {
            known_corners_of_line<Known, Adds>(u, out, columns, alpha, beta);
        }
        sweep_line<Adds>(taps, u + first, out + depth, rows - 2 * depth, beta);
        if constexpr (One) return;
    }
}

template <std::size_t Size, int Mirror, bool Adds, class T, class Real>
BYPARTS_KERNEL void sweep_slabs(const Banded<Real>& a, const Corners<Real>* corners, const Sweep<T>& s,
                                Part part) {
    const auto& stencil = a.interior.stencils[0];
    const Taps<Real, Size, Mirror> taps(stencil, s.alpha);
    const std::size_t inner = s.inner;
    const std::size_t rows = s.rows.total;

    // The stencil takes the rows from `low` to before `high`.
    const bool has_one_stencil = a.interior.period == a.interior.advance;
    const bool by_corners = has_one_stencil && corners != nullptr && corners->fit(s, corners->rows);
    const auto reach = static_cast<std::size_t>(std::max<std::ptrdiff_t>(-stencil.lead, 0));
    const bool wraps = a.periodic && s.columns.size == s.columns.total;
    const std::size_t before = by_corners ? corners->rows : wraps ? reach : a.left->size();
    const std::size_t after = by_corners ? corners->rows
                              : wraps    ? stencil.size - 1 - std::min(reach, stencil.size - 1)
                                         : a.right->size();
    const std::size_t low = std::clamp(before, s.rows.offset, s.rows.end());
    const std::size_t high =
        has_one_stencil ? std::clamp(rows - std::min(rows, after), low, s.rows.end()) : low;

    const bool by_slabs = s.outer >= 4 * part.count;
    const auto [first_slab, last_slab] = (by_slabs ? part : Part{}).of(s.outer);
    if (by_slabs) part = {};
    const auto [first_row, last_row] = part.of(high - low);
    const auto [first_line, last_line] = part.of(inner);
    for (std::size_t slab = first_slab; slab < last_slab; ++slab) {
        const T* const u = s.u.first() + slab * s.columns.stored() * inner;
        T* const out = &s.out[0] + slab * s.rows.stored() * inner;
        if (by_corners)
            corners_across<Adds>(*corners, s, 0, last_line - first_line, u + first_line, out + first_line);
        if (first_row < last_row) {
            const T* const from =
                u + s.columns.position(low + first_row + static_cast<std::size_t>(stencil.lead)) * inner;
            T* const to = out + s.rows.position(low + first_row) * inner;
            std::size_t done = 0;
            if constexpr (Size > 7 && Size < 24) {
                if (inner * sizeof(T) % crowding_bytes == 0)
                    done = sweep_crowded<Adds>(taps, from, inner, to, last_row - first_row, s.beta);
            }
            if constexpr (is_vectorised<T>) {
                if (inner == 1) sweep_line<Adds>(taps, from, to, done = last_row - first_row, s.beta);
            }
            sweep_run<Adds>(taps, from + done * inner, inner, to + done * inner,
                            (last_row - first_row - done) * inner, s.beta);
        }
        if (by_corners) {
            corners_across<Adds>(*corners, s, 1, last_line - first_line, u + first_line, out + first_line);
        } else {
            if (part.index == 0) sweep_rows<Adds>(a, s, s.rows.offset, low, u, out);
            if (part.index + 1 == part.count) sweep_rows<Adds>(a, s, high, s.rows.end(), u, out);
        }
    }
}

template <class AnyPattern, bool Adds, class T, class Real>
inline void sweep_part(const Banded<Real>& a, const Corners<Real>* corners, const Sweep<T>& s, Part part) {
    if constexpr (is_vectorised<T>) {
        // Known rows fit on every line that the table allows.
        const auto has_room = [&] {
            if constexpr (std::is_void_v<typename AnyPattern::Known>) {
                return corners != nullptr && corners->fit(s, corner_depth<void>(*corners)) &&
                       a.interior.period == a.interior.advance;
            } else {
                return !a.periodic;
            }
        };
        if (s.inner == 1 && s.columns.size == s.columns.total && s.columns.stored() == s.columns.total &&
            has_room() && (part.count == 1 || s.outer >= 4 * part.count)) {
            const auto [first, last] = part.of(s.outer);
            constexpr bool is_known = !std::is_void_v<typename AnyPattern::Known>;
            if (is_known && s.outer == 1)
                return sweep_lines<AnyPattern, Adds, is_known>(a, *corners, s.u.first(), s.columns.total,
                                                               &s.out[0], 1, s.alpha, s.beta);
            return sweep_lines<AnyPattern, Adds, false>(a, *corners, s.u.first() + first * s.columns.total,
                                                        s.columns.total, &s.out[0] + first * s.rows.total,
                                                        last - first, s.alpha, s.beta);
        }
    }
    sweep_slabs<AnyPattern::size, AnyPattern::mirror, Adds>(a, corners, Sweep<T>(s), part);
}

/// The arrays are contiguous. The corners may be null.
template <class AnyPattern, class T, class Real = real_t<T>>
inline void sweep(const Banded<Real>& a, const Corners<Real>* corners, const Sweep<T>& s) {
    share_among_threads(is_vectorised<T> ? s.out.size() : 0, [&](Part part) {
        s.beta == Real(0) ? sweep_part<AnyPattern, false>(a, corners, s, part)
                          : sweep_part<AnyPattern, true>(a, corners, s, part);
    });
}

}  // namespace BYPARTS_VECTORS

template <class Real>
using Kernel = void (*)(const Banded<Real>&, const Corners<Real>*, const Sweep<Real>&);

/// For a stencil that the compiler does not know.
template <class Real>
void sweep_any(const Banded<Real>& a, const Corners<Real>* corners, const Sweep<Real>& s) {
    const int mirror = mirror_of(a.interior.stencils[0].taps, a.interior.stencils[0].size);
    mirror < 0 ? sweep<Pattern<0, -1>>(a, corners, s) : sweep<Pattern<0, 0>>(a, corners, s);
}

/// Checks the arguments, and takes the fastest way that they allow.
template <class Real, bool OneGrid, class Range, class Out>
inline void apply_along(const Banded<Real>& a, const Corners<Real>* corners, Kernel<Real> kernel,
                        const Range& u, Out& out, ShapeView shape, std::size_t axis, const Real& alpha,
                        const Real& beta) {
    using T = operand_t<Range>;
    static_assert(std::is_same_v<real_t<T>, Real>,
                  "the samples and the spacing must have the same precision");
    const Slabs slabs(shape, axis);
    const Block columns = shape[axis];
    a.require_halo(columns);
    const Input<T> input(u, slabs.elements, "the array", shape.back().stored());
    Block rows = OneGrid ? Block(columns.offset, columns.size, columns.total) : a.rows_of(columns);
    const View<T> result = result_for<T>(out, shape, axis, slabs, columns, rows);
    require_apart<T>(input.view, result);
    if (result.size() == 0) return;
    const Sweep<T> s{input.view, result, slabs.outer, slabs.inner, columns, rows, alpha, beta};
    if (s.u.stride() != 1 || s.out.stride() != 1) {
        sweep_strided(a, Sweep<T>(s));
    } else if constexpr (std::is_same_v<T, Real>) {
        kernel(a, corners, s);
    } else if constexpr (std::is_same_v<T, std::complex<Real>> && std::is_floating_point_v<Real>) {
        kernel(a, corners,
               {{reinterpret_cast<const Real*>(s.u.first()), 2 * s.u.size()},
                {reinterpret_cast<Real*>(&s.out[0]), 2 * s.out.size()},
                s.outer,
                2 * s.inner,
                columns,
                rows,
                alpha,
                beta});
    } else {
        sweep<Pattern<0, 0>>(a, corners, s);
    }
}

}  // namespace byparts::detail
