// Public. The part of a grid that one array holds.
#pragma once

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

namespace detail {

inline void require_valid(const Block& block) {
    constexpr std::size_t most = std::numeric_limits<std::size_t>::max() / 4;
    if (block.total > most || block.before > most || block.after > most)
        throw Error("a size is negative, or too large");
    if (block.offset > block.total || block.size > block.total - block.offset) {
        throw Error("a block of " + std::to_string(block.size) + " nodes from node " +
                    std::to_string(block.offset) + " does not fit in a line of " +
                    std::to_string(block.total));
    }
}

/// The product of the stored lengths of axes first, first + 1, ...
template <class Blocks>
std::size_t stored_from(const Blocks& shape, std::size_t first) {
    std::size_t count = 1;
    for (std::size_t axis = first; axis < shape.size(); ++axis) {
        require_valid(shape[axis]);
        const std::size_t length = shape[axis].stored();
        if (length > 0 && count > std::numeric_limits<std::size_t>::max() / length)
            throw Error("the shape is too large");
        count *= length;
    }
    return count;
}

/// An array as `outer` slabs, in each of which one axis steps over `inner` elements.
struct Slabs {
    Slabs(const Shape& shape, std::size_t axis) {
        if (axis >= shape.size())
            throw Error("there is no axis " + std::to_string(axis) + " in a shape of " +
                        std::to_string(shape.size()));
        elements = stored_from(shape, 0);
        inner = stored_from(shape, axis + 1);
        for (std::size_t earlier = 0; earlier < axis; ++earlier) outer *= shape[earlier].stored();
    }

    std::size_t elements = 0;
    std::size_t outer = 1;
    std::size_t inner = 1;
};

}  // namespace detail
}  // namespace byparts
