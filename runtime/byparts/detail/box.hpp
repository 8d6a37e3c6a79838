// A block of a grid of 2 or 3 dimensions, line by line. Lines run along the last axis.
#pragma once

#include "byparts/detail/banded.hpp"

namespace byparts::detail {

template <class Real, std::size_t N>
class Box {
  public:
    using Node = std::array<std::size_t, N>;

    Box(const Scheme<Real>& s, const Shape& shape)
        : scheme_(s), shape_(shape), derivative_(first_derivative(s)) {
        if (shape.size() != N)
            throw Error("the shape has " + std::to_string(shape.size()) + " axes, but there are " +
                        std::to_string(N) + " coordinates");
        for (std::size_t axis = 0; axis < N; ++axis) {
            derivative_.require_halo(shape[axis]);
            Banded<Real>::full_norm(s).require_halo(shape[axis]);
            steps_[axis] = stored_from(shape, axis + 1);
        }
        elements_ = stored_from(shape, 0);
    }

    [[nodiscard]] const Scheme<Real>& scheme() const { return scheme_; }
    [[nodiscard]] const Banded<Real>& derivative() const { return derivative_; }
    [[nodiscard]] const Block& block(std::size_t axis) const { return shape_[axis]; }
    [[nodiscard]] std::size_t step(std::size_t axis) const { return steps_[axis]; }
    [[nodiscard]] std::size_t elements() const { return elements_; }

    [[nodiscard]] std::size_t position(const Node& node) const {
        std::size_t total = 0;
        for (std::size_t axis = 0; axis < N; ++axis)
            total += shape_[axis].position(node[axis]) * steps_[axis];
        return total;
    }

    /// Calls visit(node) with the first node of each line whose first index is `row`.
    template <class Visit>
    void for_each_line(std::size_t row, const Visit& visit) const {
        if constexpr (N == 2) {
            visit(Node{row, shape_[1].offset});
        } else {
            for (std::size_t j = shape_[1].offset; j < shape_[1].end(); ++j)
                visit(Node{row, j, shape_[2].offset});
        }
    }

    /// D along an axis, on `count` nodes of the line from `node` on.
    void differentiate(const Real* array, std::size_t axis, const Node& node, std::size_t count, Real* out,
                       std::vector<Summand<Real, Real>>& scratch) const {
        const Real* start = array + (position(node) - shape_[axis].position(node[axis]) * steps_[axis]);
        if (axis + 1 == N) {
            derivative_.apply(node[axis], node[axis] + count, shape_[axis], start, out, scratch);
        } else {
            derivative_.apply_across(node[axis], shape_[axis], start, steps_[axis], out, count, scratch);
        }
    }

  private:
    const Scheme<Real>& scheme_;
    const Shape& shape_;
    Banded<Real> derivative_;
    Node steps_{};
    std::size_t elements_ = 0;
};

}  // namespace byparts::detail
