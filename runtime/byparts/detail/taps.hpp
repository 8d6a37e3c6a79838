// The interior stencil of an operator, and the kernels that apply it.
#pragma once

#include "byparts/detail/banded.hpp"
#include "byparts/detail/pack.hpp"

namespace byparts::detail {

/// 1 or -1 if the taps are symmetric or antisymmetric, and more than one; else 0.
template <class Real>
constexpr int mirror_of(const Real* taps, std::size_t size) {
    bool even = size > 1;
    bool odd = size > 1;
    for (std::size_t j = 0; j < size; ++j) {
        even = even && taps[j] == taps[size - 1 - j];
        odd = odd && taps[j] == -taps[size - 1 - j];
    }
    return even ? 1 : odd ? -1 : 0;
}

inline namespace BYPARTS_VECTORS {

/// A stencil of `Size` taps, or of any number if that is 0. With a `Mirror` of 1 or -1 it is symmetric or
/// antisymmetric, and its terms are paired.
template <class Real, std::size_t Size, int Mirror>
class Taps {
  public:
    Taps(const typename Interior<Real>::Stencil& stencil, const Real& alpha)
        : stencil_(stencil), alpha_(alpha) {
        BYPARTS_UNROLL
        for (std::size_t j = 0; j < scaled_.size(); ++j) scaled_[j] = alpha * stencil.taps[j];
    }

    /// term(j) is the pack at tap j.
    template <class Term>
    auto operator()(const Term& term) const {
        const auto paired = [&](std::size_t j, std::size_t size) {
            if constexpr (Mirror == 0) {
                return term(j);
            } else if constexpr (Mirror > 0) {
                return term(j) + term(size - 1 - j);
            } else {
                return term(j) - term(size - 1 - j);
            }
        };
        if constexpr (Size == 0) {
            auto total = paired(0, stencil_.size) * stencil_.taps[0];
            for (std::size_t j = 1; j < stencil_.size / (Mirror == 0 ? 1 : 2); ++j)
                total = total + paired(j, stencil_.size) * stencil_.taps[j];
            if (Mirror > 0 && stencil_.size % 2 == 1)
                total = total + term(stencil_.size / 2) * stencil_.taps[stencil_.size / 2];
            return total * alpha_;
        } else {
            auto total = paired(0, Size) * scaled_[0];
            BYPARTS_UNROLL
            for (std::size_t j = 1; j < Size / (Mirror == 0 ? 1 : 2); ++j)
                total = total + paired(j, Size) * scaled_[j];
            if constexpr (Mirror > 0 && Size % 2 == 1) total = total + term(Size / 2) * scaled_[Size / 2];
            return total;
        }
    }

  private:
    typename Interior<Real>::Stencil stencil_;
    Real alpha_;
    std::array<Real, Mirror == 0 ? Size : (Size + (Mirror > 0 ? 1 : 0)) / 2> scaled_;
};

/// The stencil on `size` elements, whose neighbours are `step` away.
template <bool Adds, class T, class Real, std::size_t Size, int Mirror, class Step>
void sweep_run(const Taps<Real, Size, Mirror>& taps, const T* from, Step step, T* to, std::size_t size,
               const real_t<T>& beta) {
    fill<(Size == 0 || vector_bytes == 16 ? 4 : 2) * lanes_of<T>, Adds>(
        to, size, beta, [&](auto pack, std::size_t i) {
            return taps([&](std::size_t j) { return decltype(pack)::type::load(from + i + j * step); });
        });
}

/// Along a line, neighbouring vectors share most of their terms.
template <bool Adds, class T, std::size_t Size, int Mirror>
void sweep_line(const Taps<T, Size, Mirror>& taps, const T* from, T* to, std::size_t size, const T& beta) {
    constexpr std::size_t lanes = unaligned_lanes_of<T>;
    if constexpr (Size <= lanes || Size + 4 * lanes > 64) {
        sweep_run<Adds>(taps, from, std::integral_constant<std::size_t, 1>(), to, size, beta);
    } else {
        fill<4 * lanes, Adds, lanes>(to, size, beta, [&](auto pack, std::size_t i) {
            using P = typename decltype(pack)::type;
            Window<typename P::Single, Size + P::size> window;
            return P::generate([&](std::size_t offset) {
                return taps([&](std::size_t j) { return window(offset + j, from + i + offset + j); });
            });
        });
    }
}

/// Rows that lie a multiple of this apart crowd each other out of the cache.
inline constexpr std::size_t crowding_bytes = 4096;

/// So pieces of such rows pass through a buffer, and each is read from memory once. Two rows are computed
/// together, since they too share most of their terms. Returns how many rows it has done.
template <bool Adds, class T, std::size_t Size, int Mirror>
BYPARTS_KERNEL std::size_t sweep_crowded(const Taps<T, Size, Mirror> taps, const T* from, std::size_t step,
                                         T* to, std::size_t rows, T beta) {
    using P = Pack<T, lanes_of<T>>;
    constexpr std::size_t line = 64 / sizeof(T);
    constexpr std::size_t piece = crowding_bytes / 2 / sizeof(T);
    constexpr std::size_t slots = Size + 1;
    alignas(64) std::array<T, slots*(piece + line)> buffer;
    std::array<T*, slots> places{};
    for (std::size_t j = 0; j < slots; ++j) places[j] = buffer.data() + j * (piece + line);
    rows -= rows % 2;
    for (std::size_t start = 0; start < step; start += piece) {
        for (std::size_t row = 0, read = 0; row < rows; row += 2) {
            for (; read < row + slots; ++read) {
                const std::size_t ahead = std::min(row + 2 + read % 2, rows - 1) * step + start;
                for (std::size_t i = 0; i < piece; i += line) {
                    prefetch(from + (Size - 1) * step + ahead + i);
                    prefetch(to + ahead + i);
                    Pack<T, line>::load(from + read * step + start + i).store(places[read - row] + i);
                }
            }
            for (std::size_t i = 0; i < piece; i += P::size) {
                Window<P, slots> window;
                BYPARTS_UNROLL
                for (std::size_t k = 0; k < 2; ++k) {
                    T* const target = to + (row + k) * step + start + i;
                    const P result = taps([&](std::size_t j) { return window(k + j, places[k + j] + i); });
                    (Adds ? result + P::load(target) * beta : result).store(target);
                }
            }
            std::rotate(places.begin(), places.begin() + 2, places.end());
        }
    }
    return rows;
}

}  // namespace BYPARTS_VECTORS
}  // namespace byparts::detail
