#include "byparts/io/text/layouts.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact::text {
namespace {

std::optional<Cell> mirrored(const std::optional<Cell>& cell, int sign) {
    return cell ? std::optional(Cell{sign * cell->value, cell->spelling, true}) : std::nullopt;
}

void add_remark(std::string& remark, std::string_view more) {
    remark.append(remark.empty() ? "" : ", ").append(more);
}

/// Rows that shrink by one from the first to the last are an upper triangle without its padding.
/// `gap` is 1 if it leaves the diagonal out.
std::optional<Grid> padded_triangle(Grid grid, int gap) {
    const int size = length(grid.front());
    if (size < 2 || length(grid) != size) return std::nullopt;
    for (int i = 0; i < size; ++i) {
        if (length(grid[i]) != size - i) return std::nullopt;
        grid[i].insert(grid[i].begin(), i + gap, std::nullopt);
    }
    return grid;
}

/// Cuts a whole matrix down to its upper half. The lower half must be the mirror image, or it would go
/// unchecked.
bool drop_right_end(Grid& grid, int parity, const Part& part) {
    const int rows = length(grid);
    const int columns = column_count(grid);
    const auto mirrors = [&](int i, int j) {
        return value_of(at(grid[rows - 1 - i], columns - 1 - j)) == parity * value_of(at(grid[i], j));
    };
    const bool whole =
        rows == 1 ? columns >= 4 && value_of(grid[0][0]) != 1 : rows == columns && rows >= 4 && mirrors(0, 1);
    if (parity == 0 || !whole || value_of(at(grid[0], 0)) == 0 || !mirrors(0, 0)) return false;
    for (int i = 0; i < rows; ++i) {
        for (int j = 0; j < columns; ++j) {
            if (mirrors(i, j)) continue;
            const std::optional<Cell>& cell = at(grid[rows - 1 - i], columns - 1 - j);
            throw NotData{
                cell ? cell->spelling.line : part.line,
                fmt::format(
                    "the right end of {} is not the mirror image of its left end: {} stands opposite {}",
                    part.title(), to_brief(value_of(cell)), to_brief(value_of(at(grid[i], j))))};
        }
    }
    if (rows == 1) grid[0].resize(columns - columns / 2);
    if (rows > 1) grid.resize(rows - rows / 2);
    return true;
}

/// Where a grid has entries other than 0.
struct Occupied {
    bool above = false;
    bool below = false;

    explicit Occupied(const Grid& grid) {
        for (int i = 0; i < length(grid); ++i) {
            for (int j = 0; j < length(grid[i]); ++j) {
                if (i != j && value_of(grid[i][j]) != 0) (j > i ? above : below) = true;
            }
        }
    }
};

bool is_diagonal(const Grid& grid) {
    const Occupied occupied(grid);
    return !occupied.above && !occupied.below;
}

/// Fills an empty triangle from the other. `sign` is -1 for a skew matrix.
bool complete_triangle(Grid& grid, int sign) {
    const Occupied occupied(grid);
    const int size = length(grid);
    if (occupied.above == occupied.below || size == 1) return false;
    for (Row& row : grid) row.resize(std::max(length(row), size));
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < i; ++j)
            (occupied.above ? grid[i][j] : grid[j][i]) =
                mirrored(occupied.above ? grid[j][i] : grid[i][j], sign);
    }
    return true;
}

void continue_with_stencil(Grid& corner, const RationalVector& stencil) {
    const int size = length(corner);
    for (int i = 0; i < size; ++i) {
        const RationalVector outside = half_line_row({}, stencil, i);
        corner[i].resize(std::max(size, length(outside)));
        for (int j = size; j < length(outside); ++j) corner[i][j] = Cell{outside[j], {}, true};
    }
}

/// Each row centred on its own node.
std::optional<Grid> from_band(Grid grid) {
    const int half = column_count(grid) / 2;
    if (column_count(grid) % 2 == 0) return std::nullopt;
    for (int i = 0; i < length(grid); ++i) {
        Row& row = grid[i];
        const int cut = std::min(std::max(half - i, 0), length(row));
        if (std::any_of(row.begin(), row.begin() + cut, [](const auto& cell) { return value_of(cell) != 0; }))
            return std::nullopt;
        row.erase(row.begin(), row.begin() + cut);
        row.insert(row.begin(), std::max(i - half, 0), std::nullopt);
    }
    return grid;
}

Grid reshaped(const Row& list, int rows) {
    Grid grid(rows);
    for (int k = 0; k < length(list); ++k) grid[k / (length(list) / rows)].push_back(list[k]);
    return grid;
}

Row trimmed(Row row) {
    while (!row.empty() && value_of(row.back()) == 0) row.pop_back();
    row.erase(row.begin(),
              std::find_if(row.begin(), row.end(), [](const auto& cell) { return value_of(cell) != 0; }));
    return row;
}

Rational stencil_moment(const Row& row, int degree) {
    Rational total;
    for (int j = 0; j < length(row); ++j) total += value_of(row[j]) * power(j, degree);
    return total;
}

/// A stencil of order 2 or more has no second moment about its own node.
Row centred_upwind(Row row) {
    const Rational centre = stencil_moment(row, 2) / 2;
    const Rational node = round_to_places(centre, 0);
    if (abs(centre - node) > fraction(1, 1000) || node < 0 || node >= length(row)) return row;
    const int surplus = 2 * numerator(node).convert_to<int>() + 1 - length(row);
    row.insert(surplus > 0 ? row.end() : row.begin(), std::abs(surplus), std::nullopt);
    return row;
}

}  // namespace

const Rational& value_of(const std::optional<Cell>& cell) {
    static const Rational zero;
    return cell ? cell->value : zero;
}

Grid transposed(const Grid& grid) {
    Grid result(column_count(grid));
    for (int i = 0; i < length(grid); ++i) {
        for (int j = 0; j < length(grid[i]); ++j) {
            if (!grid[i][j]) continue;
            result[j].resize(i + 1);
            result[j][i] = grid[i][j];
        }
    }
    return result;
}

Row flattened(const Grid& grid) {
    Row all;
    for (const Row& row : grid) all.insert(all.end(), row.begin(), row.end());
    return all;
}

void add_to(std::optional<Cell>& cell, const Rational& amount) {
    if (!cell) cell = Cell{0, {}, true};
    cell->value += amount;
    cell->spelling.text.clear();
}

void negate(std::optional<Cell>& cell) {
    if (!cell) return;
    cell->value = -cell->value;
    cell->spelling.negated = true;
}

Layout norm_layout(const Part& part) {
    Layout layout{padded_triangle(part.grid, 0).value_or(part.grid), ""};
    Grid& grid = layout.grid;
    if (grid.size() > 1 && is_diagonal(grid)) {
        Row diagonal;
        for (int i = 0; i < length(grid); ++i) diagonal.push_back(at(grid[i], i));
        grid = {diagonal};
    } else if (grid.size() > 1 && column_count(grid) != length(grid)) {
        grid = {flattened(grid)};
        layout.remark = "its lines as one list";
    }
    if (drop_right_end(grid, 1, part)) add_remark(layout.remark, "without its mirrored right end");
    if (grid.size() == 1) {
        while (grid[0].size() > 1 && value_of(grid[0].back()) == 1) grid[0].pop_back();
        return layout;
    }
    for (Row& row : grid) row.resize(grid.size());
    if (complete_triangle(grid, 1)) add_remark(layout.remark, "one triangle of a symmetric matrix");
    return layout;
}

std::vector<Layout> row_layouts(const Part& part, int width, int parity) {
    std::vector<Layout> layouts;
    const Row flat = flattened(part.grid);
    if (!part.is_list() || width == 1) {
        Layout literal{part.grid, ""};
        if (drop_right_end(literal.grid, parity, part))
            return {{literal.grid, "without its mirrored right end"}};
        layouts = {literal, {transposed(part.grid), "transposed", true}};
    }
    if (length(flat) % width == 0 && length(flat) >= width * width && length(part.grid) != width &&
        !part.base) {
        layouts.push_back({reshaped(flat, width), fmt::format("as {} rows", width)});
        layouts.push_back({transposed(reshaped(flat, length(flat) / width)),
                           fmt::format("as {} rows, column by column", width), true});
    }
    for (const int gap : {0, 1}) {
        if (auto triangle = padded_triangle(part.grid, gap))
            layouts.push_back({std::move(*triangle),
                               gap == 0 ? "each row from the diagonal" : "each row from past the diagonal"});
    }
    if (auto band = from_band(part.grid))
        layouts.push_back({std::move(*band), "each row centred on its node"});
    if (length(part.grid) == width + 1 && trimmed(part.grid.front()).size() % 2 == 1) {
        layouts.push_back({{part.grid.begin() + 1, part.grid.end()},
                           "its first row as the interior stencil",
                           false,
                           trimmed(part.grid.front())});
    }
    if (layouts.empty()) layouts.push_back({part.grid, ""});
    return layouts;
}

void complete_product(Layout& layout, const Table& table, bool minus) {
    Grid& grid = layout.grid;
    const KindDescription& kind = describe(table.kind);
    const bool stiffness = !kind.stiffness.empty();
    const int columns = column_count(grid);
    // The upper triangle of a skew matrix has one row fewer than columns.
    const bool triangle = kind.mirrors_itself() && kind.parity() < 0 && !Occupied(grid).below;
    const bool square =
        columns <= std::max(length(grid) + (triangle && length(grid) > 1 ? 1 : 0), table.norm_size());
    if (square || triangle) grid.resize(std::max({length(grid), table.norm_size(), square ? columns : 0}));
    if (kind.mirrors_itself() && complete_triangle(grid, kind.parity()))
        add_remark(layout.remark, "one triangle of it");
    for (Row& row : grid) {
        if (stiffness) std::for_each(row.begin(), row.end(), negate);
    }
    if (square) {
        continue_with_stencil(grid, minus ? opposite_stencil(table.interior) : table.interior);
        add_remark(layout.remark, "a square corner that the interior stencil continues");
    }
    Row& first = grid.front();
    first.resize(std::max({length(first), length(table.boundary_derivative), 1}));
    for (int j = 0; j < length(table.boundary_derivative); ++j) {
        add_to(first[j], -table.boundary_derivative[j]);
        first[j]->spelling.offset = {{Field::boundary_derivative, j}, -1};
    }
    // Without B/2, the first row of an upwind Q sums to 1/2 and not to 0.
    if (kind.derivative == 1 &&
        (kind.mirrors_itself() ? value_of(first[0]) == 0 : abs(4 * stencil_moment(first, 0) - 2) < 1)) {
        add_to(first[0], fraction(-1, 2));
        add_remark(layout.remark, "without the -1/2 in its corner");
    }
}

Layout interior_layout(const Part& part, Kind kind) {
    Row row = flattened(part.grid);
    Layout layout;
    const int parity = describe(kind).parity();
    const bool mirrored_stencil = describe(kind).mirrors_itself();
    int mirror_pairs = 0;
    for (int j = 0; j < length(row) / 2; ++j)
        mirror_pairs += abs(value_of(row[j])) == abs(value_of(row[length(row) - 1 - j])) ? 1 : 0;
    const bool whole = row.size() % 2 == 1 && row.size() > 1 &&
                       (mirror_pairs > 0 || (parity < 0 && value_of(row[row.size() / 2]) == 0));
    if (mirrored_stencil && !whole) {
        if (parity < 0 && value_of(row.front()) != 0) row.insert(row.begin(), std::nullopt);
        const Row right = row;
        for (std::size_t v = 1; v < right.size(); ++v) row.insert(row.begin(), mirrored(right[v], parity));
        layout.remark = "its right half";
    }
    if (parity < 0 && abs(stencil_moment(row, 1) + 1) < fraction(1, 1000)) {
        std::reverse(row.begin(), row.end());
        add_remark(layout.remark, "reversed");
    }
    layout.grid = {mirrored_stencil ? std::move(row) : centred_upwind(std::move(row))};
    return layout;
}

}  // namespace byparts::exact::text
