// The operator norm. It is at most rho exactly when [[rho H, Q], [Q^T, rho H]] is semidefinite.
#pragma once

#include "byparts/core/stiffness.hpp"

namespace byparts::exact {

/// A matrix whose norm, between those of its two grids, bounds the time step.
template <class Number>
struct Bounded {
    HalfLine<Number> left;
    HalfLine<Number> right;  ///< Its right end, as a left end. It takes the sign `parity`.
    int parity = 1;
    Side to = Side::nodes;
    Side from = Side::nodes;
};

/// M for a second derivative, Q and Q_dual for a staggered pair, and otherwise H D.
template <class Number>
std::vector<Bounded<Number>> bounded_matrices(const TableFields<Number>& table) {
    const KindDescription& kind = table.kind();
    if (kind.derivative == 2) return {{stiffness_of(table), stiffness_of(table)}};
    std::vector<Bounded<Number>> all;
    for (const Field field : {Field::rows, Field::dual_rows}) {
        if (!kind.has(field)) continue;
        all.push_back({table.product(field), table.product(kind.mirror_of(field)), kind.parity(),
                       kind.find(field)->to, kind.find(field)->from});
    }
    return all;
}

/// The number of points of either grid, on a line of so many nodes.
template <class Number>
int point_count(const TableFields<Number>& table, Side side, int nodes) {
    if (side == Side::nodes) return nodes;
    return 2 * table.shift() + (table.kind().dual == DualGrid::halved ? 2 * nodes - 1 : nodes + 1);
}

/// Calls visit(i, j, sign, entry) for the stored entries of a matrix with both its ends.
template <class Number, class Visit>
void for_each_on_grid(const Bounded<Number>& a, int rows, int columns, const Visit& visit) {
    for (int i = 0; i < rows; ++i) {
        const bool is_left = 2 * i < rows;
        const HalfLine<Number>& end = is_left ? a.left : a.right;
        const int depth = is_left ? i : rows - 1 - i;
        for (int j = end.first(depth); j < std::min(end.end(depth), columns); ++j)
            visit(i, is_left ? j : columns - 1 - j, is_left ? 1 : a.parity, end(depth, j));
    }
}

/// Calls visit(i, j, factor, entry) for the terms of the matrix of a bound, and returns its size. The two
/// halves are interleaved, so that it is banded.
template <class Number, class Visit>
int for_each_bound_term(const TableFields<Number>& table, const NormBound& claim, const Visit& visit) {
    int start = 0;
    for (const Bounded<Number>& a : bounded_matrices(table)) {
        const int rows = point_count(table, a.to, claim.nodes);
        const int columns = point_count(table, a.from, claim.nodes);
        const int pairs = std::min(rows, columns);
        const auto position = [&](int half, int i) { return start + (i < pairs ? 2 * i + half : pairs + i); };
        for_each_on_grid(a, rows, columns, [&](int i, int j, int sign, const Number& entry) {
            visit(position(0, i), position(1, j), Rational(sign), entry);
            visit(position(1, j), position(0, i), Rational(sign), entry);
        });
        for (const int half : {0, 1}) {
            const HalfLine<Number> norm = table.norm(half == 0 ? a.to : a.from);
            const int size = half == 0 ? rows : columns;
            for_each_on_grid<Number>({norm, norm}, size, size,
                                     [&](int i, int j, int /*sign*/, const Number& entry) {
                                         visit(position(half, i), position(half, j), claim.bound, entry);
                                     });
        }
        start += rows + columns;
    }
    return start;
}

}  // namespace byparts::exact
