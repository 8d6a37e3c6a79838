// The ways in which one part of a table can be laid out in a grid.
#pragma once

#include "byparts/io/text/parts.hpp"

namespace byparts::exact::text {

struct Layout {
    Grid grid;
    std::string remark;  ///< Empty for the literal reading.
    bool transposed = false;
    std::optional<Row> interior;  ///< A stencil that was found among the rows.
};

Grid transposed(const Grid& grid);
Row flattened(const Grid& grid);
const Rational& value_of(const std::optional<Cell>& cell);

/// The cell then holds what was written plus `amount`.
void add_to(std::optional<Cell>& cell, const Rational& amount);
void negate(std::optional<Cell>& cell);

/// A diagonal as one row, or a square matrix; without the right end, if that is given too.
Layout norm_layout(const Part& part);

/// The likely ways to get boundary rows from column 0, the literal one first. `width` is that of the norm.
/// `parity` is the sign with which the right end mirrors the left, or 0 if it does not.
std::vector<Layout> row_layouts(const Part& part, int width, int parity);

/// Makes the rows of H D from a printed Q or M, which may leave out a triangle, the stencil beside the
/// corner, or the boundary term. The table has its norm, interior stencil and boundary derivative.
void complete_product(Layout& layout, const Table& table, bool minus);

/// The whole stencil, centred, from all of it, its right half, or its reverse.
Layout interior_layout(const Part& part, Kind kind);

}  // namespace byparts::exact::text
