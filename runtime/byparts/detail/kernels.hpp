// The inner loops. With GCC and Clang they use vector types, and so are vectorised at any optimisation level.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "byparts/samples.hpp"

namespace byparts::detail {

/// Knuth's two-sum, for numbers and for vectors of them: what rounding takes from `sum` is added to `error`.
template <class T>
void add_compensated(T& sum, T& error, const T& term) {
    const T next = sum + term;
    const T taken = next - sum;
    error = error + ((sum - (next - taken)) + (term - taken));
    sum = next;
}

/// A sum that carries its rounding errors along.
template <class T>
class CompensatedSum {
  public:
    void add(const T& term) { add_compensated(sum_, error_, term); }

    /// A term whose own rounding error is known.
    void add(const T& term, const T& error) {
        add(term);
        error_ = error_ + error;
    }

    /// An infinite sum makes the error NaN, which must not replace it.
    [[nodiscard]] T value() const { return is_finite(error_) ? T(sum_ + error_) : sum_; }

  private:
    T sum_ = T(0);
    T error_ = T(0);
};

/// Plain sums over this many samples lose little, and make the cost of compensation small.
inline constexpr std::size_t block_length = 256;

/// term(first) + ... + term(last - 1).
template <class T, class Term>
T sum_terms(std::size_t first, std::size_t last, const Term& term) {
    CompensatedSum<T> total;
    while (last - first >= 4) {
        std::array<T, 4> parts{T(0), T(0), T(0), T(0)};
        for (const std::size_t end = first + std::min(block_length / 8, (last - first) / 4 * 4); first < end;
             first += 4) {
            for (std::size_t k = 0; k < 4; ++k) parts[k] = parts[k] + term(first + k);
        }
        total.add((parts[0] + parts[1]) + (parts[2] + parts[3]));
    }
    for (; first < last; ++first) total.add(term(first));
    return total.value();
}

/// One term of a linear combination of arrays.
template <class T, class Real>
struct Summand {
    const T* values;
    Real coefficient;
};

// The linker keeps one copy of each inline function. So that objects built for different processors cannot
// mix their vectors, everything that depends on the width has it in its name.
#if defined(__AVX512F__)
#define BYPARTS_VECTORS vectors_of_64
#define BYPARTS_VECTOR_BYTES 64
#elif defined(__AVX__)
#define BYPARTS_VECTORS vectors_of_32
#define BYPARTS_VECTOR_BYTES 32
#else
#define BYPARTS_VECTORS vectors_of_16
#define BYPARTS_VECTOR_BYTES 16
#endif

inline namespace BYPARTS_VECTORS {

inline constexpr std::size_t vector_bytes = BYPARTS_VECTOR_BYTES;

#if defined(__GNUC__)

template <class Real>
inline constexpr bool is_vectorised = std::is_same_v<Real, double> || std::is_same_v<Real, float>;

template <class Real>
struct Lanes {
    using Vector __attribute__((vector_size(vector_bytes))) = Real;
    static constexpr std::size_t count = vector_bytes / sizeof(Real);

    static Vector load(const Real* values) {
        Vector vector;
        std::memcpy(&vector, values, vector_bytes);
        return vector;
    }
};

/// A compensated sum in each lane.
template <class Real>
class LaneSums {
  public:
    using Vector = typename Lanes<Real>::Vector;
    static constexpr std::size_t lanes = Lanes<Real>::count;

    void add(const Vector& term) { add_compensated(sum_, error_, term); }

    /// Adds the groups of four vectors that fit in `size` positions, and returns the position after them.
    /// `load(i, k)` is vector k of the group at i. Lanes that lag take each block from one vector later,
    /// which turns the four in a circle, and that changes no bit.
    template <bool MayLag, class Load>
    std::size_t add_groups(std::size_t size, const Load& load, const Vector& lags) {
        constexpr std::size_t group = 4 * lanes;
        std::size_t next = 0;
        while (size - next >= group) {
            const std::size_t end =
                next + std::min(std::max(block_length, 16 * group), (size - next) / group * group);
            Vector a = lags > 0 ? Vector{} : load(next, 0);
            Vector b = load(next, 1);
            Vector c = load(next, 2);
            Vector d = load(next, 3);
            for (next += group; next < end; next += group) {
                a += load(next, 0);
                b += load(next, 1);
                c += load(next, 2);
                d += load(next, 3);
            }
            if constexpr (MayLag) a += lags > 0 ? load(next, 0) : Vector{};
            add((a + c) + (b + d));
        }
        return next;
    }

    /// Lane `shift` becomes the first.
    [[nodiscard]] LaneSums turned(std::size_t shift) const {
        LaneSums result;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            result.sum_[lane] = sum_[(lane + shift) % lanes];
            result.error_[lane] = error_[(lane + shift) % lanes];
        }
        return result;
    }

    /// The sums over the even and the odd lanes.
    [[nodiscard]] std::array<Real, 2> totals() const {
        std::array<Real, lanes> sums{};
        std::array<Real, lanes> errors{};
        std::memcpy(sums.data(), &sum_, vector_bytes);
        std::memcpy(errors.data(), &error_, vector_bytes);
        for (std::size_t half = lanes / 2; half > 1; half /= 2) {
            for (std::size_t lane = 0; lane < half; ++lane)
                add_compensated(sums[lane], errors[lane] += errors[lane + half], sums[lane + half]);
        }
        return {is_finite(errors[0]) ? sums[0] + errors[0] : sums[0],
                is_finite(errors[1]) ? sums[1] + errors[1] : sums[1]};
    }

  private:
    Vector sum_{};
    Vector error_{};
};

template <class Real>
Real sum_products(const Real* a, const Real* b, std::size_t size) {
    LaneSums<Real> sums;
    std::size_t next = sums.template add_groups<false>(
        size,
        [=](std::size_t i, std::size_t k) {
            return Lanes<Real>::load(a + i + k * Lanes<Real>::count) *
                   Lanes<Real>::load(b + i + k * Lanes<Real>::count);
        },
        typename Lanes<Real>::Vector{});
    Real rest = 0;
    for (; next < size; ++next) rest += a[next] * b[next];
    const auto totals = sums.totals();
    return (totals[0] + totals[1]) + rest;
}

/// The sums over the even and the odd positions. Loads that straddle cache lines would halve the speed, so
/// the groups are read from aligned addresses. There the lanes are turned by `shift`, and those before it lag
/// by one vector. Each sample so meets the same partners wherever the array lies, and the result does not
/// depend on its address.
template <class Real>
std::array<Real, 2> sum_alternate(const Real* values, std::size_t size) {
    using Vector = typename Lanes<Real>::Vector;
    constexpr std::size_t lanes = Lanes<Real>::count;
    constexpr std::size_t cached_bytes = std::size_t{1} << 20U;
    const auto from = [](const Real* first) {
        return [=](std::size_t i, std::size_t k) { return Lanes<Real>::load(first + i + k * lanes); };
    };
    LaneSums<Real> sums;
    Vector ends{};
    std::size_t next = 0;
    if (size <= block_length) {
        next = sums.template add_groups<false>(size, from(values), Vector{});
    } else {
        const std::size_t shift = reinterpret_cast<std::uintptr_t>(values) / sizeof(Real) % lanes;
        Vector lags{};
        for (std::size_t lane = 0; lane < lanes; ++lane) lags[lane] = static_cast<Real>(lane);
        lags = static_cast<Real>(shift) - lags;
        const auto load = from(values + (lanes - shift));
        // A cache delivers one stream fastest, and memory four.
        if (size * sizeof(Real) <= cached_bytes) {
            next = lanes + sums.template add_groups<true>(size - 2 * lanes, load, lags);
        } else {
            const std::size_t quarter = (size - 2 * lanes) / (16 * lanes) * (4 * lanes);
            const auto four = [=](std::size_t i, std::size_t k) {
                return (load(i, k) + load(i + quarter, k)) +
                       (load(i + 2 * quarter, k) + load(i + 3 * quarter, k));
            };
            next = lanes + 4 * sums.template add_groups<true>(quarter, four, lags);
        }
        if (shift > 0) sums = sums.turned(shift);
        ends = Lanes<Real>::load(values);
    }
    for (; size - next >= lanes; next += lanes) ends += Lanes<Real>::load(values + next);
    sums.add(ends);
    std::array<Real, 2> rest{};
    for (; size - next >= 2; next += 2) rest = {rest[0] + values[next], rest[1] + values[next + 1]};
    if (next < size) rest[0] += values[next];
    const auto totals = sums.totals();
    return {totals[0] + rest[0], totals[1] + rest[1]};
}

/// A complex number is laid out as two reals.
template <class T>
T sum_array(const T* values, std::size_t size) {
    if constexpr (std::is_same_v<T, real_t<T>>) {
        const auto totals = sum_alternate(values, size);
        return totals[0] + totals[1];
    } else {
        const auto totals = sum_alternate(reinterpret_cast<const real_t<T>*>(values), 2 * size);
        return {totals[0], totals[1]};
    }
}

/// Returns how many results it has written: all, or none if they are too few.
template <class Real>
std::size_t combine_vectors(const std::vector<Summand<Real, Real>>& summands, Real* out, std::size_t size) {
    using Vector = typename Lanes<Real>::Vector;
    constexpr std::size_t lanes = Lanes<Real>::count;
    if (size < 4 * lanes) return 0;
    for (std::size_t start = 0; start < size; start += 4 * lanes) {
        const std::size_t i = std::min(start, size - 4 * lanes);  // the last group overlaps the one before
        Vector a{};
        Vector b{};
        Vector c{};
        Vector d{};
        for (const auto& [values, coefficient] : summands) {
            a += coefficient * Lanes<Real>::load(values + i);
            b += coefficient * Lanes<Real>::load(values + i + lanes);
            c += coefficient * Lanes<Real>::load(values + i + 2 * lanes);
            d += coefficient * Lanes<Real>::load(values + i + 3 * lanes);
        }
        std::memcpy(out + i, &a, vector_bytes);
        std::memcpy(out + i + lanes, &b, vector_bytes);
        std::memcpy(out + i + 2 * lanes, &c, vector_bytes);
        std::memcpy(out + i + 3 * lanes, &d, vector_bytes);
    }
    return size;
}

#else

template <class Real>
inline constexpr bool is_vectorised = false;

// Named below, but never called.
template <class T>
T sum_array(const T* values, std::size_t size);
template <class Real>
Real sum_products(const Real* a, const Real* b, std::size_t size);
template <class Real>
std::size_t combine_vectors(const std::vector<Summand<Real, Real>>& summands, Real* out, std::size_t size);

#endif

/// samples[first] + ... + samples[last - 1].
template <class View>
sample_t<View> sum_range(const View& samples, std::size_t first, std::size_t last) {
    using T = sample_t<View>;
    using Real = real_t<T>;
    if constexpr (std::is_same_v<element_t<View>, T> && is_vectorised<Real> &&
                  (std::is_same_v<T, Real> || std::is_same_v<T, std::complex<Real>>)) {
        if (const T* array = array_of(samples)) return sum_array(array + first, last - first);
    }
    return sum_terms<T>(first, last, [&](std::size_t i) { return T(samples[i]); });
}

/// The sum of a[i] b[i], where B is T or its real type.
template <class T, class B>
T dot_arrays(const T* a, const B* b, std::size_t size) {
    if constexpr (is_vectorised<T>) {
        return sum_products(a, b, size);
    } else {
        return sum_terms<T>(0, size, [=](std::size_t i) { return T(a[i] * b[i]); });
    }
}

/// Of several arrays, `step` apart, replaces the first with formula(element), where element(k) is that of
/// array k.
template <class Real, class Formula>
void map_arrays(Real* arrays, std::size_t step, std::size_t size, const Formula& formula) {
    std::size_t i = 0;
#if defined(__GNUC__)
    if constexpr (is_vectorised<Real>) {
        for (; i + Lanes<Real>::count <= size; i += Lanes<Real>::count) {
            const auto result =
                formula([&](std::size_t k) { return Lanes<Real>::load(arrays + k * step + i); });
            std::memcpy(arrays + i, &result, vector_bytes);
        }
    }
#endif
    for (; i < size; ++i) arrays[i] = formula([&](std::size_t k) { return arrays[k * step + i]; });
}

/// out[i] = the sum of coefficient * values[i]. `out` overlaps no input.
template <class T, class Real>
void combine(const std::vector<Summand<T, Real>>& summands, T* out, std::size_t size) {
    std::size_t next = 0;
    if constexpr (std::is_same_v<T, Real> && is_vectorised<T>) next = combine_vectors(summands, out, size);
    for (; next < size; ++next) {
        T total(0);
        for (const auto& [values, coefficient] : summands) total = total + coefficient * values[next];
        out[next] = total;
    }
}

}  // namespace BYPARTS_VECTORS
}  // namespace byparts::detail
