// Public. The part of a grid that one array holds.
#pragma once

#include <initializer_list>
#include <limits>

#include "byparts/samples.hpp"

namespace byparts {

/// Nodes offset to offset + size - 1 of a line of `total` nodes. An array holds `before` more nodes ahead of
/// them and `after` more behind: the halo. Integrals over the blocks of a line add up to that over the line.
struct Block {
    /// A whole line. So {nx, ny} is a shape.
    template <class Count, std::enable_if_t<std::is_integral_v<Count>, int> = 0>
    Block(Count nodes)  // NOLINT(google-explicit-constructor)
        : size(static_cast<std::size_t>(nodes)), total(size) {}

    Block(std::size_t first, std::size_t count, std::size_t nodes, std::size_t halo_before = 0,
          std::size_t halo_after = 0)
        : offset(first), size(count), total(nodes), before(halo_before), after(halo_after) {}

    /// The length of an array for this block.
    [[nodiscard]] std::size_t stored() const { return before + size + after; }

    /// Where a node of the line is in that array.
    [[nodiscard]] std::size_t position(std::size_t node) const { return node + before - offset; }

    [[nodiscard]] std::size_t end() const { return offset + size; }

    std::size_t offset = 0;
    std::size_t size;
    std::size_t total;
    std::size_t before = 0;
    std::size_t after = 0;
};

/// One block for each axis of an array whose last index runs fastest.
using Shape = std::vector<Block>;

/// A Shape or a braced list as an argument, without a copy.
class ShapeView {
  public:
    // NOLINTBEGIN(google-explicit-constructor)
    ShapeView(const Shape& shape) : first_(shape.data()), size_(shape.size()) {}
    ShapeView(std::initializer_list<Block> blocks) : first_(std::data(blocks)), size_(blocks.size()) {}
    // NOLINTEND(google-explicit-constructor)

    [[nodiscard]] std::size_t size() const { return size_; }
    const Block& operator[](std::size_t axis) const { return first_[axis]; }
    [[nodiscard]] const Block& back() const { return first_[size_ - 1]; }

  private:
    const Block* first_;
    std::size_t size_;
};

namespace detail {

inline void require_valid(const Block& block) {
    constexpr std::size_t most = std::numeric_limits<std::size_t>::max() / 4;
    if ((block.total | block.before | block.after) > most) refuse("a size is negative, or too large");
    if (block.offset > block.total || block.size > block.total - block.offset)
        refuse("a block of ", block.size, " nodes from node ", block.offset, " does not fit in a line of ",
               block.total);
}

inline std::size_t checked_product(std::size_t a, std::size_t b) {
    constexpr unsigned half = std::numeric_limits<std::size_t>::digits / 2;
    if ((a | b) >> half != 0 && b > 0 && a > std::numeric_limits<std::size_t>::max() / b)
        refuse("the shape is too large");
    return a * b;
}

/// The product of the stored lengths of axes first, first + 1, ...
template <class Blocks>
std::size_t stored_from(const Blocks& shape, std::size_t first) {
    std::size_t count = 1;
    for (std::size_t axis = first; axis < shape.size(); ++axis) {
        require_valid(shape[axis]);
        count = checked_product(count, shape[axis].stored());
    }
    return count;
}

/// An array as `outer` slabs, in each of which one axis steps over `inner` elements.
struct Slabs {
    Slabs(ShapeView shape, std::size_t axis) {
        if (axis >= shape.size()) refuse("there is no axis ", axis, " in a shape of ", shape.size());
        for (std::size_t k = 0; k < shape.size(); ++k) {
            require_valid(shape[k]);
            if (k < axis) outer = checked_product(outer, shape[k].stored());
            if (k > axis) inner = checked_product(inner, shape[k].stored());
        }
        elements = checked_product(checked_product(outer, inner), shape[axis].stored());
    }

    std::size_t elements = 0;
    std::size_t outer = 1;
    std::size_t inner = 1;
};

}  // namespace detail
}  // namespace byparts
