// A NumPy array of any layout, as lines along one axis.
#pragma once

#include <pybind11/numpy.h>

#include "bindings.hpp"

namespace byparts::python {

template <class T>
class Lines {
  public:
    /// The array is converted only if it has another type, or is not aligned.
    Lines(const py::array& given, py::ssize_t along)
        : array_(py::array_t<T, py::array::forcecast>::ensure(given)), axis_(along) {
        if (!array_) throw py::value_error("the samples are not numbers");
        if (along < -array_.ndim() || along >= array_.ndim())
            detail::refuse("there is no axis ", along, " in an array of ", array_.ndim(), " dimensions");
        if (along < 0) axis_ += array_.ndim();
        const auto is_whole = [](py::ssize_t stride) { return stride % item == 0; };
        if (reinterpret_cast<std::uintptr_t>(array_.data()) % alignof(T) != 0 ||
            !std::all_of(array_.strides(), array_.strides() + array_.ndim(), is_whole))
            array_ = array_.attr("copy")();
        by_columns_ =
            (array_.flags() & py::array::c_style) == 0 && (array_.flags() & py::array::f_style) != 0;
        for (py::ssize_t k = 0; k < array_.ndim(); ++k) {
            if (k != axis_)
                ((k < axis_) != by_columns_ ? outer : inner) *= static_cast<std::size_t>(array_.shape(k));
        }
    }

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(array_.shape(axis_)); }
    [[nodiscard]] std::size_t count() const { return outer * inner; }

    /// Whether it is one array of `outer` slabs, whose axis steps over `inner` elements.
    [[nodiscard]] bool is_contiguous() const {
        return by_columns_ || (array_.flags() & py::array::c_style) != 0;
    }
    [[nodiscard]] Strided<T> all() const { return {array_.data(), count() * size()}; }

    /// Line k. It may be that of another array, which is a companion.
    template <class Other>
    [[nodiscard]] Strided<Other> line_of(const Lines<Other>& other, std::size_t k) const {
        const Other* first = other.array_.data();
        for (py::ssize_t step = 0; step < array_.ndim() && other.array_.ndim() > 1; ++step) {
            const py::ssize_t dimension = by_columns_ ? step : array_.ndim() - 1 - step;
            if (dimension == axis_) continue;
            const auto extent = static_cast<std::size_t>(array_.shape(dimension));
            first +=
                static_cast<py::ssize_t>(k % extent) * (other.array_.strides(dimension) / Lines<Other>::item);
            k /= extent;
        }
        return {first, other.size(), other.array_.strides(other.axis_) / Lines<Other>::item};
    }
    [[nodiscard]] Strided<T> line(std::size_t k) const { return line_of(*this, k); }

    /// A companion is one line for all, or has this shape.
    template <class Other>
    [[nodiscard]] Lines<Other> companion(const py::array& other, const char* name) const {
        const bool is_alike = std::equal(array_.shape(), array_.shape() + array_.ndim(), other.shape(),
                                         other.shape() + other.ndim());
        if (!is_alike && (other.ndim() != 1 || other.shape(0) != array_.shape(axis_)))
            detail::refuse(name, " must have the shape of the samples, or be one line of ", size());
        return {other, is_alike ? axis_ : 0};
    }

    /// A new array in the same order of memory, with this length along the axis, or without the axis.
    [[nodiscard]] py::array result(std::optional<std::size_t> length) const {
        std::vector<py::ssize_t> shape(array_.shape(), array_.shape() + array_.ndim());
        if (length) shape[axis_] = static_cast<py::ssize_t>(*length);
        if (!length) shape.erase(shape.begin() + axis_);
        return by_columns_ ? py::array(py::array_t<T, py::array::f_style>(shape))
                           : py::array(py::array_t<T>(shape));
    }

    /// Line k of such a result.
    [[nodiscard]] View<T> result_line(T* first, std::size_t length, std::size_t k) const {
        return {first + k / inner * length * inner + k % inner, length, static_cast<std::ptrdiff_t>(inner)};
    }

    std::size_t outer = 1;
    std::size_t inner = 1;

  private:
    template <class>
    friend class Lines;
    static constexpr auto item = static_cast<py::ssize_t>(sizeof(T));

    py::array_t<T, py::array::forcecast> array_;
    py::ssize_t axis_;
    bool by_columns_ = false;
};

}  // namespace byparts::python
