// N neighbouring numbers as one value: a number, a vector of the processor, or several of those.
#pragma once

#include "byparts/detail/kernels.hpp"

#if defined(__GNUC__)
#define BYPARTS_UNROLL _Pragma("GCC unroll 32")
#else
#define BYPARTS_UNROLL
#endif

namespace byparts::detail {
inline namespace BYPARTS_VECTORS {

template <class T>
inline constexpr std::size_t lanes_of = is_vectorised<T> ? vector_bytes / sizeof(T) : 1;

/// For loads at every offset. The first Zen splits those of 32 bytes, at a cost.
#if defined(__tune_znver1__)
template <class T>
inline constexpr std::size_t unaligned_lanes_of = 16 / sizeof(T);
#else
template <class T>
inline constexpr std::size_t unaligned_lanes_of = lanes_of<T>;
#endif

template <class T, std::size_t N>
struct Register {
#if defined(__GNUC__)
    using type __attribute__((vector_size(N * sizeof(T)), aligned(alignof(T)))) = T;
#endif
};

template <class T>
struct Register<T, 1> {
    using type = T;
};

template <class T, std::size_t N, std::size_t Lanes = lanes_of<T>, bool = (N > Lanes)>
struct Pack {
    static constexpr std::size_t size = N;
    using Single = Pack;
    using Value = typename Register<T, N>::type;

    static Pack zero() {
        if constexpr (N == 1) {
            return {T(0)};
        } else {
            return {Value{}};
        }
    }
    static Pack load(const T* from) { return {*reinterpret_cast<const Value*>(from)}; }
    template <class Make>
    static Pack generate(const Make& make, std::size_t offset = 0) {
        return make(offset);
    }

    /// The compiler would rather load a value again than keep it.
    static Pack load_once(const T* from) {
        Pack pack = load(from);
#if defined(__GNUC__) && defined(__SSE2__)
        if constexpr (is_vectorised<T> && N * sizeof(T) >= 16) __asm__("" : "+v"(pack.value));
#endif
        return pack;
    }
    void store(T* to) const { *reinterpret_cast<Value*>(to) = value; }
    [[nodiscard]] T first() const {
        if constexpr (N == 1) {
            return value;
        } else {
            return value[0];
        }
    }
    Pack operator+(const Pack& other) const { return {value + other.value}; }
    Pack operator-(const Pack& other) const { return {value - other.value}; }
    Pack operator*(const Pack& other) const { return {value * other.value}; }
    Pack operator*(const real_t<T>& factor) const { return {factor * value}; }

    Value value;
};

template <class T, std::size_t N, std::size_t Lanes>
struct Pack<T, N, Lanes, true> {
    static constexpr std::size_t size = N;
    using Half = Pack<T, N / 2, Lanes>;
    using Single = typename Half::Single;

    static Pack zero() { return {Half::zero(), Half::zero()}; }
    static Pack load(const T* from) { return {Half::load(from), Half::load(from + N / 2)}; }
    /// make(offset) is the vector that starts there.
    template <class Make>
    static Pack generate(const Make& make, std::size_t offset = 0) {
        return {Half::generate(make, offset), Half::generate(make, offset + N / 2)};
    }
    void store(T* to) const {
        low.store(to);
        high.store(to + N / 2);
    }
    [[nodiscard]] T first() const { return low.first(); }
    Pack operator+(const Pack& other) const { return {low + other.low, high + other.high}; }
    Pack operator-(const Pack& other) const { return {low - other.low, high - other.high}; }
    Pack operator*(const Pack& other) const { return {low * other.low, high * other.high}; }
    Pack operator*(const real_t<T>& factor) const { return {low * factor, high * factor}; }

    Half low;
    Half high;
};

/// Loads each of its vectors once, however many terms use it. The indices must be known at compile time.
template <class P, std::size_t Count>
class Window {
  public:
    template <class T>
    P operator()(std::size_t index, const T* place) {
        if ((loaded_ >> index & 1U) == 0) packs_[index] = P::load_once(place);
        loaded_ |= std::uint64_t{1} << index;
        return packs_[index];
    }

  private:
    static_assert(Count <= 64);
    std::array<P, Count> packs_;
    std::uint64_t loaded_ = 0;
};

inline void prefetch([[maybe_unused]] const void* place) {
#if defined(__GNUC__)
    __builtin_prefetch(place);
#endif
}

/// Stands for a type of pack, in the argument of a lambda.
template <class P>
struct PackOf {
    using type = P;
};

/// out[i] = value(pack, i), plus beta out[i] if it `Adds`, in packs of N, or less if they do not fit. The
/// first and last pack may overlap the others, which are aligned. So if it adds, they are computed first and
/// stored last.
template <std::size_t N, bool Adds, std::size_t Lanes = 0, class T, class Value>
void fill(T* out, std::size_t size, real_t<T> beta, const Value& value) {
    using P = Pack<T, N, Lanes == 0 ? lanes_of<T> : Lanes>;
    if (size < N) {
        if constexpr (N > 1) fill<N / 2, Adds, Lanes>(out, size, beta, value);
        return;
    }
    const auto result = [&](std::size_t i) {
        const P own = value(PackOf<P>{}, i);
        if constexpr (Adds) {
            return own + P::load(out + i) * beta;
        } else {
            return own;
        }
    };
    const std::size_t skipped =
        size < 16 * N ? 0 : (0 - reinterpret_cast<std::uintptr_t>(out)) / sizeof(T) % P::Single::size;
    if constexpr (Adds) {
        const P first = skipped > 0 ? result(0) : P::zero();
        const P last = result(size - N);
        for (std::size_t i = skipped; i + N < size; i += N) result(i).store(out + i);
        if (skipped > 0) first.store(out);
        last.store(out + size - N);
    } else {
        if (skipped > 0) result(0).store(out);
        for (std::size_t i = skipped; i + N < size; i += N) result(i).store(out + i);
        result(size - N).store(out + size - N);
    }
}

}  // namespace BYPARTS_VECTORS
}  // namespace byparts::detail
