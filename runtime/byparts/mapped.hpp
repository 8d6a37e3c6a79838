// Public. Integrals over a smoothly graded line: u^T Q x, which keeps the operator's order (Theorem 2).
#pragma once

#include "byparts/detail/banded.hpp"

namespace byparts {

/// A block's share of the integral of u dx. Both arrays have the block's halo, which `with_halo` gives.
template <class Table, class U, class X>
sample_t<U> integrate_mapped(const Table& table, const U& u, const X& x, const Block& block) {
    using T = sample_t<U>;
    using Real = real_t<T>;
    const Scheme<Real>& s = scheme<Real>(table);
    const auto d = detail::first_derivative(s);
    d.require_halo(block);
    detail::Banded<Real>::full_norm(s).require_halo(block);
    const detail::Contiguous<T> values(u, block.stored(), "u");
    const detail::Contiguous<Real> points(x, block.stored(), "x");

    std::vector<T> weighted(std::min(detail::piece_length, block.size));
    std::vector<Real> jacobian(weighted.size());
    std::vector<Real> near;
    std::vector<detail::Summand<Real, Real>> scratch;
    detail::CompensatedSum<T> total;
    for (std::size_t first = block.offset; first < block.end(); first += weighted.size()) {
        const Block piece = d.with_halo({first, std::min(weighted.size(), block.end() - first), block.total});
        // Measured from a near point, x loses no digits to a far origin.
        const Real* origin = points.data() + block.position(first);
        near.assign(origin - piece.before, origin + piece.size + piece.after);
        for (Real& point : near) point = point - *origin;
        d.apply(first, piece.end(), piece, near.data(), jacobian.data(), scratch);
        detail::apply_norm(s, first, piece.end(), block, values.data(), weighted.data());
        total.add(detail::dot_arrays(weighted.data(), jacobian.data(), piece.size));
    }
    return total.value();
}

/// The integral of u dx, where x is a smooth function of the node's position on the table's grid.
template <class Table, class U, class X>
sample_t<U> integrate_mapped(const Table& table, const U& u, const X& x) {
    return integrate_mapped(table, u, x, Block(std::size(u)));
}

/// The integral of u dx from the first node to each, at full order. It needs twice the operator's least
/// nodes.
template <class Table, class U, class X>
std::vector<sample_t<U>> cumulative_mapped(const Table& table, const U& u, const X& x) {
    using T = sample_t<U>;
    using Real = real_t<T>;
    const Scheme<Real>& s = scheme<Real>(table);
    if (s.first_even_node() > 0) throw Error("a running integral needs a table on the nodes 0, 1, 2, ...");
    const std::size_t least = s.least_nodes();
    const auto count = static_cast<std::size_t>(std::size(u));
    detail::require_nodes(count, 2 * least);
    const detail::Contiguous<T> values(u, count, "u");
    const detail::Contiguous<Real> points(x, count, "x");
    // The share of `size` nodes from `first` on, in the integral over `total` nodes from `start` on.
    const auto share = [&](std::size_t start, std::size_t total, std::size_t first, std::size_t size) {
        const Block block(first - start, size, total, first - start, start + total - first - size);
        return integrate_mapped(s, Strided<T>(values.data() + start, total),
                                Strided<Real>(points.data() + start, total), block);
    };
    std::vector<T> integrals(count, T(0));
    detail::CompensatedSum<T> settled;
    const std::size_t closure = least / 2;
    for (std::size_t k = least - 1, next = 0; k < count; ++k) {
        settled.add(share(0, k + 1, next, k + 1 - closure - next));
        next = k + 1 - closure;
        integrals[k] = settled.value() + share(0, k + 1, next, closure);
    }
    for (std::size_t k = 1; k + 1 < least; ++k)
        integrals[k] = integrals[k + least - 1] - share(k, least, k, least);
    return integrals;
}

}  // namespace byparts
