// The inner loops. With GCC and Clang they use vector types, and so are vectorised at any optimisation level.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "byparts/samples.hpp"

namespace byparts::detail {

/// A sum that carries its rounding errors along (Knuth's two-sum).
template <class T>
class CompensatedSum {
  public:
    void add(const T& term) {
        const T sum = sum_ + term;
        const T taken = sum - sum_;
        error_ = error_ + ((sum_ - (sum - taken)) + (term - taken));
        sum_ = sum;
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

#if defined(__GNUC__)

template <class Real>
inline constexpr bool is_vectorised = std::is_same_v<Real, double> || std::is_same_v<Real, float>;

#if defined(__AVX512F__)
inline constexpr std::size_t vector_bytes = 64;
#elif defined(__AVX__)
inline constexpr std::size_t vector_bytes = 32;
#else
inline constexpr std::size_t vector_bytes = 16;
#endif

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

/// The sums over the even and the odd positions, as far as whole vectors reach. `load(i)` is the vector at i.
/// Advances `next` past what it has summed.
template <class Real, class Load>
std::array<CompensatedSum<Real>, 2> sum_vectors(std::size_t& next, std::size_t size, const Load& load) {
    using Vector = typename Lanes<Real>::Vector;
    constexpr std::size_t lanes = Lanes<Real>::count;
    Vector sum{};
    Vector error{};
    while (size - next >= 4 * lanes) {
        Vector a{};
        Vector b{};
        Vector c{};
        Vector d{};
        for (const std::size_t end = next + std::min(block_length, (size - next) / (4 * lanes) * (4 * lanes));
             next < end; next += 4 * lanes) {
            a += load(next);
            b += load(next + lanes);
            c += load(next + 2 * lanes);
            d += load(next + 3 * lanes);
        }
        const Vector term = (a + b) + (c + d);
        const Vector before = sum;
        sum += term;
        const Vector taken = sum - before;
        error += (before - (sum - taken)) + (term - taken);
    }
    std::array<CompensatedSum<Real>, 2> totals;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        totals[lane % 2].add(sum[lane]);
        if (is_finite<Real>(error[lane])) totals[lane % 2].add(error[lane]);
    }
    return totals;
}

template <class Real>
Real sum_products(const Real* a, const Real* b, std::size_t size) {
    std::size_t next = 0;
    auto totals = sum_vectors<Real>(
        next, size, [=](std::size_t i) { return Lanes<Real>::load(a + i) * Lanes<Real>::load(b + i); });
    for (; next < size; ++next) totals[0].add(a[next] * b[next]);
    return totals[0].value() + totals[1].value();
}

/// A complex number is laid out as two reals.
template <class T>
T sum_array(const T* values, std::size_t size) {
    using Real = real_t<T>;
    const auto* reals = reinterpret_cast<const Real*>(values);
    const std::size_t count = std::is_same_v<T, Real> ? size : 2 * size;
    std::size_t next = 0;
    auto totals = sum_vectors<Real>(next, count, [=](std::size_t i) { return Lanes<Real>::load(reals + i); });
    for (; next < count; ++next) totals[next % 2].add(reals[next]);
    if constexpr (std::is_same_v<T, Real>) {
        return totals[0].value() + totals[1].value();
    } else {
        return {totals[0].value(), totals[1].value()};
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
    if constexpr (std::is_same_v<View, Strided<T>> && is_vectorised<Real> &&
                  (std::is_same_v<T, Real> || std::is_same_v<T, std::complex<Real>>)) {
        if (samples.stride() == 1) return sum_array(samples.first() + first, last - first);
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

}  // namespace byparts::detail
