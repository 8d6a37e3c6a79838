// The arrays that an operator reads and writes: ranges, views with a stride, or pointers.
#pragma once

#include <functional>

#include "byparts/block.hpp"

namespace byparts::detail {

template <class Range, bool = std::is_pointer_v<Range>>
struct Operand {
    using type = sample_t<Range>;
};

template <class Pointer>
struct Operand<Pointer, true> {
    using type = std::remove_cv_t<std::remove_pointer_t<Pointer>>;
};

template <class Range>
using operand_t = typename Operand<std::remove_cv_t<std::remove_reference_t<Range>>>::type;

/// A pointer is taken to have the size that is wanted.
template <class Range>
std::size_t size_of([[maybe_unused]] const Range& range, [[maybe_unused]] std::size_t wanted) {
    if constexpr (std::is_pointer_v<Range>) {
        return wanted;
    } else {
        return static_cast<std::size_t>(std::size(range));
    }
}

/// The elements in memory, if they lie there at even steps; else a view that starts at null.
template <class T, class Range>
inline Strided<T> in_memory(const Range& range, std::size_t size, const char* what, std::size_t line) {
    if constexpr (std::is_pointer_v<Range>) {
        if (range == nullptr && size > 0) refuse(what, " is a null pointer");
        return {range, size};
    } else {
        const auto view = view_of(range, line);
        require_size(view.size(), size, what);
        if constexpr (std::is_same_v<decltype(view), const Strided<T>>) {
            return {view.first(), size, size > 1 ? view.stride() : 1};
        } else if constexpr (std::is_same_v<element_t<Range>, T>) {
            return {array_of(view), size};
        } else {
            return {nullptr, size};
        }
    }
}

/// Only an expression, or an array of another type, is copied.
template <class T>
class Input {
  public:
    template <class Range>
    Input(const Range& range, std::size_t size, const char* what, std::size_t line)
        : view(in_memory<T>(range, size, what, line)) {
        if constexpr (!std::is_pointer_v<Range>) {
            if (view.first() != nullptr) return;
            copy_ = copy_of(view_of(range, line));
            view = {copy_.data(), size};
        }
    }

    Strided<T> view;

  private:
    template <class Elements>
    BYPARTS_KERNEL static std::vector<T> copy_of(Elements elements) {
        std::vector<T> copy;
        copy.reserve(elements.size());
        for (std::size_t i = 0; i < elements.size(); ++i) copy.push_back(T(elements[i]));
        return copy;
    }

    std::vector<T> copy_;
};

template <class T, class Out>
inline View<T> output(Out& out, std::size_t size, std::size_t line) {
    using Plain = std::remove_const_t<Out>;
    T* first = nullptr;
    Strided<T> view = in_memory<T>(out, size, "the result", line);
    if constexpr (std::is_pointer_v<Plain>) {
        first = out;
    } else if constexpr (std::is_same_v<Plain, View<T>>) {
        first = const_cast<T*>(out.first());
    } else {
        first = std::data(out);
        if constexpr (has_strides<Plain> || std::is_lvalue_reference_v<decltype(out[0])>)
            first = const_cast<T*>(view.first());
    }
    if (first == nullptr && size > 0) refuse("the result must be contiguous, or a view with a stride");
    return {first, size, view.stride()};
}

/// Views of one stride may interleave, as two fields of one array do.
template <class T>
inline void require_apart(const Strided<T>& a, const Strided<T>& b) {
    if (a.size() == 0 || b.size() == 0) return;
    const auto ends = [](const Strided<T>& view) {
        const T* const last = &view[view.size() - 1];
        return view.stride() > 0 ? std::pair(view.first(), last) : std::pair(last, view.first());
    };
    const std::less<const T*> before;
    if (before(ends(a).second, ends(b).first) || before(ends(b).second, ends(a).first)) return;
    if (a.stride() != b.stride() || a.stride() == 0 || (a.first() - b.first()) % a.stride() == 0)
        refuse("the result overlaps the samples");
}

/// One application of an operator along an axis. Positions count nodes of the axis, each of `inner` elements.
template <class T>
struct Sweep {
    Strided<T> u;
    View<T> out;
    std::size_t outer;
    std::size_t inner;
    Block columns;  ///< As `u` holds them.
    Block rows;     ///< As `out` holds them.
    real_t<T> alpha;
    real_t<T> beta;
};

/// The result lacks the halo of the axis, unless it has room for that and the operator stays on one grid.
template <class T, class Out>
inline View<T> result_for(Out& out, ShapeView shape, std::size_t axis, const Slabs& slabs,
                          const Block& columns, Block& rows) {
    if (rows.total == columns.total && size_of(out, 0) == slabs.elements) rows = columns;
    return output<T>(out, slabs.outer * rows.stored() * slabs.inner,
                     axis + 1 == shape.size() ? rows.stored() : shape.back().stored());
}

}  // namespace byparts::detail
