// Public. What the runtime accepts as samples, and the error that it throws.
//
// Samples are anything with size() and operator[], or a built-in array. Where there is data() too, they are
// read through that pointer, with Eigen's innerStride() if there is one.
#pragma once

#include <complex>
#include <cstddef>
#include <iterator>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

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

template <class Range, class = void>
inline constexpr bool has_inner_stride = false;
template <class Range>
inline constexpr bool
    has_inner_stride<Range, std::void_t<decltype(std::declval<const Range&>().innerStride())>> = true;

/// A range without a pointer, such as a deque or an expression.
template <class Range>
class Indexed {
  public:
    explicit Indexed(const Range& range) : range_(range) {}
    element_t<Range> operator[](std::size_t i) const {
        return range_[static_cast<decltype(range_.size())>(i)];
    }
    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(range_.size()); }

  private:
    const Range& range_;
};

template <class T>
Strided<T> view_of(const Strided<T>& range) {
    return range;
}

template <class Range>
auto view_of(const Range& range) {
    const auto size = static_cast<std::size_t>(std::size(range));
    if constexpr (!has_data<Range>) {
        return Indexed<Range>(range);
    } else if constexpr (has_inner_stride<Range>) {
        if (range.outerSize() > 1 && range.outerStride() != range.innerSize() * range.innerStride())
            throw Error("a block of a matrix is not one array; copy it first");
        return Strided<element_t<Range>>(range.data(), size, range.innerStride());
    } else {
        return Strided<element_t<Range>>(std::data(range), size);
    }
}

template <class T>
bool is_finite(const T& x) {
    const T zero_or_nan = x * real_t<T>(0);
    return static_cast<bool>(zero_or_nan == T(0));
}

template <class T>
T conjugate(const T& x) {
    if constexpr (std::is_same_v<T, real_t<T>>) {
        return x;
    } else {
        return T(x.real(), -x.imag());
    }
}

template <class Real>
void require_spacing(const Real& h) {
    if (!is_finite(h)) throw Error("the spacing is not finite");
}

inline void require_size(std::size_t size, std::size_t wanted, const char* what) {
    if (size != wanted)
        throw Error(std::string(what) + " has " + std::to_string(size) + " entries, but " +
                    std::to_string(wanted) + " are needed");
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
    Contiguous(const Range& range, std::size_t size, const char* what) {
        const auto view = view_of(range);
        require_size(view.size(), size, what);
        if constexpr (std::is_same_v<decltype(view), const Strided<T>>) {
            if (view.stride() == 1) first_ = view.first();
        }
        for (std::size_t i = 0; first_ == nullptr && i < size; ++i) copy_.push_back(T(view[i]));
    }

    [[nodiscard]] const T* data() const { return first_ != nullptr ? first_ : copy_.data(); }

  private:
    const T* first_ = nullptr;
    std::vector<T> copy_;
};

}  // namespace detail
}  // namespace byparts
