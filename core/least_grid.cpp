// How far an end reaches into the grid, and so the fewest nodes that keep the two ends apart.
#include <array>

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/stiffness.hpp"

namespace byparts::exact {
namespace {

/// Of one end, on one grid.
struct Extent {
    int rows = 0;     ///< That differ from the interior ones, or read an uneven point.
    int columns = 0;  ///< That those rows read.
    int uneven = 0;   ///< The first point from which the spacing is even.
};

/// How far a stencil's entries other than 0 lie from its centre.
int stencil_reach(const RationalVector& stencil) {
    return std::max(reach(stencil), reach(opposite_stencil(stencil))) - length(stencil) / 2 - 1;
}

int first_even_point(const HalfGrid<Rational>& grid) {
    int first = grid.last_listed();
    while (first > 0 && (grid.listed[first] - grid.listed[first - 1]) * grid.density == 1) --first;
    return first;
}

/// A block counts as a row: the two ends may not both change it.
void add_blocks(const TableFields<Rational>& fields, Extent& extent) {
    const Blocks<Rational> blocks(fields);
    const RationalMatrix& interior = fields.rows(Field::interior_block);
    const int s = blocks.half();
    extent.rows = std::max(extent.rows, extent.uneven == 0 ? s : extent.uneven + 2 * s);
    for (int k = 0; k < blocks.count(); ++k) {
        const HalfLine<Rational> block = blocks.block(k);
        const int size = std::max(block.corner(), k + s + 1);
        for (int i = 0; i < size; ++i) {
            for (int j = 0; j < size; ++j) {
                if (block(i, j) != at(at(interior, s + i - k), s + j - k))
                    extent.rows = std::max({extent.rows, i + 1, k + 1});
            }
        }
    }
    for (int k = 0; k < extent.rows + s; ++k) {
        for (int i = 0; i < extent.rows; ++i) {
            const RowBand<Rational> row = blocks.row(k, i);
            extent.columns = std::max(extent.columns, row.first + reach(row.values));
        }
    }
}

/// On the nodes, and on the dual grid.
std::array<Extent, 2> extents_of(const Table& table) {
    const TableFields<Rational> fields(table);
    const KindDescription& kind = fields.kind();
    std::array<Extent, 2> extents{{{table.width(), 0, first_even_node(table)}}};
    const auto on = [&](Side side) -> Extent& { return extents.at(side == Side::nodes ? 0 : 1); };
    if (kind.dual != DualGrid::none) on(Side::dual).uneven = first_even_point(*fields.grid(Side::dual));
    // A norm belongs to the central stencil of its order.
    if (!is_operator(table.kind))
        extents[0].rows = std::max(
            extents[0].rows, extents[0].uneven + (kind.has(Field::norm) ? table.order.value_or(0) / 2 : 0));
    if (kind.has(Field::blocks)) add_blocks(fields, extents[0]);
    for (const FieldDescription& field : row_fields(table)) {
        Extent& to = on(field.to);
        const int reading_uneven =
            field.to == field.from
                ? to.uneven + stencil_reach(fields.list(field.stencil))
                : std::max(to.uneven, fields.written(field.field).first_row_past(on(field.from).uneven));
        to.rows = std::max({to.rows, closure_width(table, field.field), reading_uneven});
        if (field.to != field.from)
            on(field.from).columns =
                std::max(on(field.from).columns, fields.stencil_row(field.field, to.rows - 1).end());
    }
    // Rows that are left out end with the stencil.
    for (const FieldDescription& field : kind.fields) {
        const bool starts_at_boundary = field.layout == FieldLayout::rows ||
                                        field.layout == FieldLayout::boundary_stencil ||
                                        field.layout == FieldLayout::boundary_stencils;
        if (!starts_at_boundary) continue;
        for (const RationalVector& row : fields.rows(field.field))
            on(field.from).columns = std::max(on(field.from).columns, reach(row));
    }
    return extents;
}

/// No row may read an uneven point at the far end. Nor may the ends share an uneven gap.
int least_points(const Extent& left, const Extent& right) {
    return std::max({left.rows + right.rows, left.columns + right.uneven, right.columns + left.uneven,
                     left.uneven + right.uneven + 1});
}

}  // namespace

int closure_width(const Table& table, Field field) {
    const TableFields<Rational> fields(table);
    const KindDescription& kind = fields.kind();
    const int width = fields.width(field);
    if (kind.dual != DualGrid::none)
        return fields.is_left_out(field) ? std::max(width, fields.product(field).corner()) : width;
    if (!kind.has(Field::minus_rows) || !fields.is_left_out(Field::minus_rows)) return width;
    // As many as differ from the stencil, or read uneven nodes.
    const HalfLine<Rational> implied = fields.product(Field::minus_rows);
    const int uneven = first_even_node(table);
    const int reading_uneven = uneven == 0 ? 0 : uneven + reach(table.interior) - table.half_stencil() - 1;
    return std::max({width, least_corner(implied), std::min(implied.corner(), reading_uneven)});
}

int minimum_nodes(const Table& table) {
    Table other = table.right.empty() ? table : table.right.front();
    other.order = table.order;
    const std::array<Extent, 2> left = extents_of(table);
    const std::array<Extent, 2> right = table.right.empty() ? left : extents_of(other);
    const int nodes = least_points(left[0], right[0]);
    const DualGrid dual = describe(table.kind).dual;
    if (dual == DualGrid::none) return nodes;
    const int points = least_points(left[1], right[1]) - TableFields<Rational>(table).shift() -
                       TableFields<Rational>(other).shift();
    return std::max(nodes, dual == DualGrid::staggered ? points - 1 : points / 2 + 1);
}

}  // namespace byparts::exact
