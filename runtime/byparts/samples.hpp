// Public. What the runtime accepts as samples, and the error that it throws.
//
// Samples are anything with size() and operator[], or a built-in array. Having data() does not put the
// elements side by side, so they are read as one array only where their addresses show that they are.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#if defined(__GNUC__)
#define BYPARTS_COLD __attribute__((noinline, cold))
#define BYPARTS_FLATTEN __attribute__((flatten))
#define BYPARTS_KERNEL __attribute__((noinline, flatten))
#else
#define BYPARTS_COLD
#define BYPARTS_FLATTEN
#define BYPARTS_KERNEL
#endif

namespace byparts {

/// Sizes that do not fit, a spacing that is not finite, or a table that lacks what a function needs.
class Error : public std::invalid_argument {
  public:
    explicit Error(const std::string& message) : std::invalid_argument("byparts: " + message) {}
};

/// Every stride-th element from `first` on. The stride may be negative.
template <class T>
class Strided {
  public:
    Strided(const T* first, std::size_t size, std::ptrdiff_t stride = 1)
        : first_(first), size_(size), stride_(stride) {}

    const T& operator[](std::size_t i) const { return first_[static_cast<std::ptrdiff_t>(i) * stride_]; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const T* first() const { return first_; }
    [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }

  private:
    const T* first_;
    std::size_t size_;
    std::ptrdiff_t stride_;
};

/// The same, for elements that may be written.
template <class T>
class View : public Strided<T> {
  public:
    View(T* first, std::size_t size, std::ptrdiff_t stride = 1) : Strided<T>(first, size, stride) {}

    T& operator[](std::size_t i) const { return const_cast<T&>(Strided<T>::operator[](i)); }
};

/// The type of the coefficients and the spacing for samples of type T. Specialise it for a type that is not
/// its own real type and is not like std::complex.
template <class T, class = void>
struct real_of {
    using type = T;
};

template <class T>
struct real_of<T, std::void_t<typename T::value_type, decltype(std::declval<const T&>().imag())>> {
    using type = typename T::value_type;
};

template <class T>
using real_t = typename real_of<T>::type;

namespace detail {

template <class Range, class = void>
struct element_of {};

template <class Range>
struct element_of<Range, std::void_t<decltype(std::size(std::declval<const Range&>()))>> {
    using type = std::decay_t<decltype(std::declval<const Range&>()[0])>;
};

template <class Range>
using element_t = typename element_of<Range>::type;

template <class T>
using floating_t = std::conditional_t<std::is_integral_v<T>, double, T>;

template <class Range, class = void>
inline constexpr bool has_data = false;
template <class Range>
inline constexpr bool
    has_data<Range, std::enable_if_t<std::is_pointer_v<decltype(std::data(std::declval<const Range&>()))>>> =
        true;

/// Eigen's types say how they are stored. Bit 6 of their flags means that data() and the strides hold.
template <class Range, class = void>
inline constexpr bool has_strides = false;
template <class Range>
inline constexpr bool
    has_strides<Range, std::enable_if_t<(Range::Flags & 0x40U) != 0,
                                        decltype(void(std::declval<const Range&>().innerStride()))>> =
        has_data<Range>;

/// An array of any dimension, as in xtensor.
template <class Range, class = void>
inline constexpr bool has_shape = false;
template <class Range>
inline constexpr bool has_shape<Range, std::void_t<decltype(std::declval<const Range&>().shape().size()),
                                                   decltype(std::declval<const Range&>().strides()[0])>> =
    true;

template <class Range>
decltype(auto) element(Range& range, std::size_t i) {
    return range[static_cast<decltype(std::size(range))>(i)];
}

/// The first element, if the others follow it in memory; else null. For a plain array the compiler drops the
/// loop.
template <class Range>
auto* array_in(Range& range) {
    using Reference = decltype(element(range, 0));
    std::remove_reference_t<Reference>* first = nullptr;
    if constexpr (has_data<Range> && std::is_lvalue_reference_v<Reference>) {
        const auto size = static_cast<std::size_t>(std::size(range));
        first = size == 0 ? nullptr : std::addressof(element(range, 0));
        for (std::size_t i = 1; i < size; ++i) {
            if (std::addressof(element(range, i)) != first + i) return decltype(first)(nullptr);
        }
    }
    return first;
}

/// A range that is read through its operator[].
template <class Range>
class Indexed {
  public:
    explicit Indexed(const Range& range) : range_(range) {}
    element_t<Range> operator[](std::size_t i) const { return element(range_, i); }
    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(std::size(range_)); }
    [[nodiscard]] const Range& range() const { return range_; }

  private:
    const Range& range_;
};

/// Null unless the view is one array.
template <class Range>
const element_t<Range>* array_of(const Indexed<Range>& view) {
    return array_in(view.range());
}

template <class T>
const T* array_of(const Strided<T>& view) {
    return view.stride() == 1 || view.size() == 1 ? view.first() : nullptr;
}

/// A matrix is one array only if its last index runs fastest. `line` is the length of the shape's last axis:
/// if that is clearly the length of a column, the caller means a matrix that is stored by columns to be read
/// so.
template <class Range>
void require_order_of_shape([[maybe_unused]] const Range& range, [[maybe_unused]] std::size_t line) {
    bool in_order = true;
    if constexpr (has_strides<Range>) {
        if (range.outerSize() > 1 && range.outerStride() != range.innerSize() * range.innerStride())
            throw Error("a block of a matrix is not one array; copy it first");
        in_order = Range::IsRowMajor || range.rows() <= 1 || range.cols() <= 1 ||
                   (static_cast<std::size_t>(range.rows()) == line && range.rows() != range.cols());
    } else if constexpr (has_shape<Range>) {
        std::size_t step = 1;
        for (std::size_t axis = range.shape().size(); range.shape().size() > 1 && axis-- > 0;
             step *= range.shape()[axis])
            in_order = in_order &&
                       (range.shape()[axis] == 1 || static_cast<std::size_t>(range.strides()[axis]) == step);
    }
    if (!in_order)
        throw Error(
            "the array is stored by columns, or with gaps; copy it to one whose last index runs fastest");
}

template <class T>
Strided<T> view_of(const Strided<T>& range, std::size_t /*line*/ = 0) {
    return range;
}

template <class T>
Strided<T> view_of(const View<T>& range, std::size_t /*line*/ = 0) {
    return range;
}

template <class Range>
auto view_of(const Range& range, std::size_t line = 0) {
    require_order_of_shape(range, line);
    if constexpr (has_strides<Range>) {
        return Strided<element_t<Range>>(range.data(), static_cast<std::size_t>(range.size()),
                                         range.innerStride());
    } else {
        return Indexed<Range>(range);
    }
}

/// x times 0 is NaN unless x is finite. Under -ffast-math the compiler takes that for impossible, so for its
/// own types the product is hidden from it, and the bits are tested.
template <class T>
bool is_finite(const T& x) {
    if constexpr (std::is_same_v<T, double> && std::numeric_limits<double>::is_iec559) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &x, sizeof bits);
#if defined(__GNUC__)
        __asm__("" : "+r"(bits));
#endif
        return bits << 1U >> 53U != 0x7FFU;
    } else if constexpr (std::is_floating_point_v<T>) {
        const volatile T zero = 0;
        const volatile auto hidden = static_cast<double>(x * zero);
        const double product = hidden;
        std::uint64_t bits = 0;
        std::memcpy(&bits, &product, sizeof bits);
        return (bits << 1U) == 0;
    } else if constexpr (std::is_same_v<T, std::complex<real_t<T>>>) {
        return is_finite(x.real()) && is_finite(x.imag());
    } else {
        const T zero_or_nan = x * real_t<T>(0);
        return static_cast<bool>(zero_or_nan == T(0));
    }
}

template <class T>
T conjugate(const T& x) {
    if constexpr (std::is_same_v<T, real_t<T>>) {
        return x;
    } else {
        return T(x.real(), -x.imag());
    }
}

/// Messages are put together here, so that the checks cost a call only when they fail.
template <class... Parts>
[[noreturn]] BYPARTS_COLD void refuse(Parts... parts) {
    std::string message;
    const auto add = [&](auto part) {
        if constexpr (std::is_integral_v<decltype(part)>) {
            message += std::to_string(part);
        } else {
            message += part;
        }
    };
    (add(parts), ...);
    throw Error(message);
}

template <class Real>
void require_spacing(const Real& h) {
    if (!is_finite(h)) refuse("the spacing is not finite");
}

/// 1 / h to the power `derivative`.
template <class Real>
inline Real derivative_scale(const Real& h, int derivative) {
    require_spacing(h);
    Real divisor = derivative > 0 ? h : Real(1);
    for (int k = 1; k < derivative; ++k) divisor = divisor * h;
    if (divisor == Real(0) || !is_finite(Real(Real(1) / divisor)))
        refuse("the spacing is 0, or too small to divide by");
    return Real(1) / divisor;
}

inline void require_size(std::size_t size, std::size_t wanted, const char* what) {
    if (size != wanted) refuse(what, " has ", size, " entries, but ", wanted, " are needed");
}

}  // namespace detail

/// The type of results for a range of samples. Integers are integrated as doubles.
template <class Range>
using sample_t = detail::floating_t<detail::element_t<Range>>;

template <class Range>
using spacing_t = real_t<sample_t<Range>>;

namespace detail {

/// Samples as one array of T. They are copied only if they are not that already.
template <class T>
class Contiguous {
  public:
    template <class Range>
    Contiguous(const Range& range, std::size_t size, const char* what, std::size_t line = 0) {
        const auto view = view_of(range, line);
        require_size(view.size(), size, what);
        if constexpr (std::is_same_v<element_t<Range>, T>) first_ = array_of(view);
        for (std::size_t i = 0; first_ == nullptr && i < size; ++i) copy_.push_back(T(view[i]));
    }

    [[nodiscard]] const T* data() const { return first_ != nullptr ? first_ : copy_.data(); }

  private:
    const T* first_ = nullptr;
    std::vector<T> copy_;
};

}  // namespace detail
}  // namespace byparts
