// The boundary rows of an operator, and the kernels that apply them.
#pragma once

#include "byparts/detail/banded.hpp"
#include "byparts/detail/operand.hpp"
#include "byparts/detail/pack.hpp"

namespace byparts::detail {

/// The boundary rows, laid out for speed. They are those of every line of `least_columns` or more.
template <class Real>
struct Corners {
    static constexpr std::size_t most_lanes = 16;

    struct Term {
        std::ptrdiff_t depth;  ///< Of the column, from its end.
        Real coefficient;
    };

    explicit Corners(const Banded<Real>& a)
        : rows(std::max(a.left->size(), a.right->size())),
          height((rows + most_lanes - 1) / most_lanes * most_lanes) {
        const std::size_t columns = 1U << 20U;
        first.assign(height, columns);
        for (std::size_t i = 0; i < height; ++i) {
            end.push_back(i > 0 ? end.back() : 0);
            for (const std::size_t side : {0, 1}) {
                std::vector<Term>& own = terms[side].emplace_back();
                a.for_each_entry(side == 0 ? i : a.row_count(columns) - 1 - i, columns,
                                 [&](std::size_t column, const Real& c) {
                                     const std::size_t depth = side == 0 ? column : columns - 1 - column;
                                     own.push_back({static_cast<std::ptrdiff_t>(depth), c});
                                     end.back() = std::max(end.back(), depth + 1);
                                     for (std::size_t k = 0; k <= i; ++k)
                                         first[k] = std::min(first[k], depth);
                                     dense.resize(std::max(dense.size(), 2 * height * (depth + 1)), Real(0));
                                     dense[2 * height * depth + (side == 0 ? i : 2 * height - 1 - i)] = c;
                                 });
            }
        }
    }

    /// Whether the array holds whole lines, with room for so many of these rows at each end.
    template <class T>
    [[nodiscard]] bool fit(const Sweep<T>& s, std::size_t count) const {
        return rows > 0 && s.columns.size == s.columns.total && 2 * count <= s.rows.total &&
               end[count - 1] <= s.columns.total;
    }

    std::size_t rows;
    std::size_t height;                                   ///< Filled up with interior rows.
    std::array<std::vector<std::vector<Term>>, 2> terms;  ///< Of each end and row, without zeros.
    std::vector<Real> dense;  ///< For each depth of a column, the first `height` rows of a line and its last.
    std::vector<std::size_t> first;  ///< The least depth that this row or a later one reads,
    std::vector<std::size_t> end;    ///< and one past the greatest of this or an earlier one.
};

inline namespace BYPARTS_VECTORS {

/// One end of `count` lines that lie side by side.
template <bool Adds, class T, class Real>
BYPARTS_KERNEL void corners_across(const Corners<Real>& corners, const Sweep<T>& s, std::size_t side,
                                   std::size_t count, const T* u, T* out) {
    constexpr std::size_t tile = 128;
    const Real alpha = s.alpha;
    const auto step = static_cast<std::ptrdiff_t>(side == 0 ? s.inner : 0 - s.inner);
    for (std::size_t start = 0, size = 0; start < count; start += size) {
        size = count - start < 2 * tile ? count - start : tile;
        const T* const from = u + s.columns.position(side * (s.columns.total - 1)) * s.inner + start;
        T* to = out + s.rows.position(side * (s.rows.total - 1)) * s.inner + start;
        for (std::size_t row = 0; row < corners.rows; ++row) {
            const auto& terms = corners.terms[side][row];
            fill<8 * lanes_of<T>, Adds>(to + static_cast<std::ptrdiff_t>(row) * step, size, s.beta,
                                        [&](auto pack, std::size_t i) {
                                            auto total = decltype(pack)::type::zero();
                                            for (const auto& [depth, c] : terms)
                                                total = total + total.load(from + i + depth * step) * c;
                                            return total * alpha;
                                        });
        }
    }
}

/// N rows at each end of one line, from `depth` on, as columns of a dense matrix. It declines if a sample is
/// not finite, since the zeros among them would spread that.
template <std::size_t N, bool Adds, class Real>
bool corners_of_line(const Corners<Real>& corners, std::size_t depth, const Real* u, std::size_t columns,
                     Real* out, std::size_t rows, Real alpha, Real beta) {
    using P = Pack<Real, N>;
    const std::size_t height = corners.height;
    const std::size_t first = depth == 0 ? 0 : corners.first[depth];
    const Real* left_column = corners.dense.data() + 2 * height * first + depth;
    const Real* right_column = left_column + 2 * (height - depth) - N;
    const Real* mirrored = u + (columns - 1 - first);
    P left = P::load(left_column) * u[first];
    P right = P::load(right_column) * *mirrored;
    for (const Real *sample = u + first + 1, *end = u + corners.end[depth + N - 1]; sample < end; ++sample) {
        left = left + P::load(left_column += 2 * height) * *sample;
        right = right + P::load(right_column += 2 * height) * *--mirrored;
    }
    const Real probe = left.first() + right.first();
    if (!(probe * Real(0) == Real(0))) return false;
    const auto store = [&](const P& total, Real* to) {
        (Adds ? total * alpha + P::load(to) * beta : total * alpha).store(to);
    };
    store(left, out + depth);
    store(right, out + rows - depth - N);
    return true;
}

/// The same rows as above, without their zeros.
template <class Real>
BYPARTS_COLD void sparse_corners_of_line(const Corners<Real>& corners, std::size_t first, std::size_t last,
                                         const Real* u, std::size_t columns, Real* out, std::size_t rows,
                                         Real alpha, Real beta) {
    for (std::size_t row = first; row < last; ++row) {
        for (const std::size_t side : {0, 1}) {
            Real total = 0;
            for (const auto& [depth, c] : corners.terms[side][row])
                total += c * u[side == 0 ? depth : columns - 1 - depth];
            Real& result = out[side == 0 ? row : rows - 1 - row];
            result = beta == 0 ? alpha * total : alpha * total + beta * result;
        }
    }
}

/// A narrow corner of a first derivative that the compiler knows is unrolled without its zeros, with one end
/// in each lane.
template <class Known, bool Adds, class Real>
void known_corners_of_line(const Real* u, Real* out, std::size_t count, Real alpha, Real beta) {
    using Pair = typename Register<Real, 2>::type;
    constexpr std::size_t rows = std::size(Known::rows);
    constexpr std::size_t columns = std::size(Known::rows[0]);
    std::array<Pack<Real, 2>, rows> totals;
    BYPARTS_UNROLL
    for (std::size_t i = 0; i < rows; ++i) {
        totals[i].value = Pair{-0.0, -0.0};
        BYPARTS_UNROLL
        for (std::size_t j = 0; j < columns; ++j) {
            if (Known::rows[i][j] != 0) totals[i].value += Known::rows[i][j] * Pair{u[j], u[count - 1 - j]};
        }
    }
    BYPARTS_UNROLL
    for (std::size_t i = 0; i < rows; ++i) {
        Pair total = totals[i].value * Pair{alpha, -alpha};
        if constexpr (Adds) total += beta * Pair{out[i], out[count - 1 - i]};
        out[i] = total[0];
        out[count - 1 - i] = total[1];
    }
}

/// The rows at each end of a line that come from the corners.
template <class Known, class Real>
std::size_t corner_depth(const Corners<Real>& corners) {
    if constexpr (std::is_void_v<Known>) {
        return (corners.rows + lanes_of<Real> - 1) / lanes_of<Real> * lanes_of<Real>;
    } else {
        return std::size(Known::rows);
    }
}

}  // namespace BYPARTS_VECTORS
}  // namespace byparts::detail
