#include "byparts/audit/layouts.hpp"

#include <set>

#include "byparts/audit/grids.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

Rows rectangular(Rows rows) {
    const int columns = exact::column_count(rows);
    for (Row& row : rows) row.resize(columns);
    return rows;
}

Rows transposed(const Rows& rows) {
    Rows result(exact::column_count(rows), Row(rows.size()));
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < length(rows[i]); ++j) result[j][i] = rows[i][j];
    }
    return result;
}

Rows mirrored(Rows rows, bool order, bool entries) {
    if (order) std::reverse(rows.begin(), rows.end());
    if (!entries) return rows;
    rows = rectangular(std::move(rows));
    for (Row& row : rows) std::reverse(row.begin(), row.end());
    return rows;
}

Rows slice(const Rows& rows, int first, int last) { return {rows.begin() + first, rows.begin() + last}; }

/// Row i has its own node in the middle column. Empty if one would reach past the boundary.
Rows uncentred(Rows rows, int middle) {
    for (int i = 0; i < length(rows); ++i) {
        Row& row = rows[i];
        const int before = std::min(std::max(middle - i, 0), length(row));
        if (size_of(Row(row.begin(), row.begin() + before)) != 0) return {};
        row.erase(row.begin(), row.begin() + before);
        row.insert(row.begin(), std::max(i - middle, 0), Entry());
    }
    return rows;
}

/// The stencil in a row, if it is symmetric or antisymmetric in its outline.
Row centred(const Row& row) {
    Row stencil = trimmed(row, true);
    return stencil.size() % 2 == 1 && stencil.size() > 1 &&
                   is_near(std::abs(stencil.front().x), std::abs(stencil.back().x), 1e-3)
               ? stencil
               : Row();
}

/// A row of order 2 or more tells where its own node is.
Rows placed_by_moments(Rows rows, double noise) {
    bool moved = false;
    for (int i = 1; i < length(rows); ++i) {
        const int k = std::abs(moment(rows[i], 0, 1)) > 100 * noise * size_of(rows[i]) ? 1 : 2;
        const double own = moment(rows[i], 0, k + 1) / moment(rows[i], 0, k);
        if (!(own > -0.5 && own < i - 0.5) || !is_near(own, std::round(own), 1'000 * noise)) continue;
        rows[i].insert(rows[i].begin(), i - static_cast<int>(std::lround(own)), Entry());
        moved = true;
    }
    return moved ? rows : Rows();
}

/// Each row up to its first dots, and no rows after one that is all dots.
End before_dots(Rows rows, bool right) {
    for (int i = 0; i < length(rows); ++i) {
        rows[i].erase(std::find_if(rows[i].begin(), rows[i].end(),
                                   [](const Entry& entry) { return !entry.number.known; }),
                      rows[i].end());
        if (size_of(rows[i]) == 0) rows.resize(i);
    }
    End end = end_of(std::move(rows), {}, right);
    end.cut = true;
    return end;
}

/// The share of the entries that have the size of their mirror image.
double centrosymmetry(const Rows& rows) {
    Tally equal;
    const Rows other = mirrored(rows, true, true);
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < length(rows[i]); ++j) {
            if (rows[i][j].x != 0)
                equal.count(is_near(std::abs(rows[i][j].x), std::abs(x_at(other[i], j)), 1e-6));
        }
    }
    return equal.share();
}

/// The first row from which on all are one stencil, cut off at the right edge. The count if there is none.
int first_cut_row(const Rows& rows) {
    const int columns = exact::column_count(rows);
    int first = length(rows) - 1;
    const auto is_shift = [&](int i) {
        for (int j = 1; j < columns; ++j) {
            if (x_at(rows[i], j) != x_at(rows[i - 1], j - 1)) return false;
        }
        return true;
    };
    while (first > 1 && is_shift(first)) --first;
    return first + 1 < length(rows) && is_difference(rows[first], 1e-9) ? first : length(rows);
}

void add_layouts(const Rows& rows, const std::string& how, double noise, std::vector<Layout>& layouts) {
    const int count = length(rows);
    const int columns = exact::column_count(rows);
    const auto add = [&](std::string_view way, std::vector<End> ends, bool guessed = false) {
        if (std::all_of(ends.begin(), ends.end(),
                        [](const End& end) { return !end.rows.empty() && length(end.rows) <= widest; }))
            layouts.push_back({std::move(ends),
                               how + (how.empty() || way.empty() ? "" : ", ") + std::string(way), false,
                               guessed});
    };
    const Rows turned = mirrored(rows, true, true);
    const int half = count / 2;
    if (count > 2 && count % 2 == 1 && columns % 2 == 1) {
        const Row stencil = rectangular(rows)[half];
        add("both ends and the interior row, each centred on its node",
            {end_of(uncentred(slice(rows, 0, half), columns / 2), stencil),
             end_of(uncentred(slice(turned, 0, half), columns / 2), reversed(stencil), true)});
    }
    if (const int first = first_cut_row(rows);
        first < count && count == columns && !centred(rows[first]).empty())
        add("the corner of a larger matrix", {end_of(slice(rows, 0, first), centred(rows[first]))});
    const double symmetry = centrosymmetry(rows);
    if (count > 1 && symmetry > 0.67) {
        const Row stencil = count % 2 == 1 ? centred(rows[half]) : Row();
        if (count % 2 == 0 || !stencil.empty())
            add("both ends in one array", {end_of(slice(rows, 0, half), stencil),
                                           end_of(slice(turned, 0, half), reversed(stencil), true)});
    }
    if (count > 2 && count == columns && symmetry == 1) return;  // an operator on a whole element
    add("", {end_of(rows)});
    add("the right end", {end_of(turned, {}, true)});
    if (count < 2) return;
    add("the right end, from the last row inwards", {end_of(mirrored(rows, false, true), {}, true)});
    add("the right end, from the last column inwards", {end_of(mirrored(rows, true, false), {}, true)});
    if (columns % 2 == 1) add("each row centred on its node", {end_of(uncentred(rows, columns / 2))});
    if (!centred(rows[0]).empty())
        add("the interior row first", {end_of(slice(rows, 1, count), centred(rows[0]))});
    if (!centred(rows.back()).empty())
        add("the interior row last", {end_of(slice(rows, 0, count - 1), centred(rows.back()))});
    add("each row placed where it is accurate", {end_of(placed_by_moments(rows, noise))}, true);
}

}  // namespace

Rows dense(const Array& array) {
    int skipped_rows = array.complete ? 0 : array.rows;
    int skipped_columns = skipped_rows;
    int rows = array.complete ? array.rows : 0;
    for (const auto& [place, cell] : array.cells) {
        skipped_rows = std::min(skipped_rows, place.first);
        skipped_columns = std::min({skipped_columns, skipped_rows, place.second});
        rows = std::max(rows, place.first + 1);
    }
    Rows result(std::max(rows - skipped_rows, 0));
    for (const auto& [place, cell] : array.cells) {
        Row& row = result[place.first - skipped_rows];
        row.resize(place.second - skipped_columns);
        row.emplace_back(cell);
    }
    return result;
}

End end_of(Rows rows, Row stencil, bool right) {
    for (Row& row : rows) row = trimmed(std::move(row));
    while (!rows.empty() && rows.back().empty()) rows.pop_back();
    while (stencil.size() > 2 && stencil.front().x == 0 && stencil.back().x == 0)
        stencil = Row(stencil.begin() + 1, stencil.end() - 1);
    return {std::move(rows), std::move(stencil), right};
}

bool is_settled(const Array& array) {
    std::optional<exact::source::Monomial> scale;
    for (const auto& [place, cell] : array.cells) {
        if (!cell.known || (cell.value != 0 && scale.value_or(cell.scale) != cell.scale)) return false;
        if (cell.value != 0) scale = cell.scale;
    }
    return true;
}

std::vector<Layout> layouts_of(const Array& array, bool has_dots, double noise) {
    std::vector<Layout> layouts;
    if (!is_settled(array) && !has_dots) return layouts;
    if (auto grid = is_settled(array) ? split_grid(array, noise) : std::nullopt) {
        if (!grid->ends.empty()) layouts.push_back(std::move(*grid));
        if (array.rows > 24) return layouts;
    }
    if (array.size() > 4 * widest * widest) return layouts;
    // Boundary rows have both signs, and are written out rather than computed from a few numbers.
    std::set<int> sites;
    Tally negative;
    for (const auto& [place, cell] : array.cells) {
        if (cell.value == 0) continue;
        sites.insert(cell.site);
        negative.count(cell.value < 0);
    }
    if (negative.held == 0 || negative.is_whole() || negative.all > 12 + 6 * length(sites)) return layouts;
    Rows rows = dense(array);
    if (!is_settled(array)) {
        Layout layout{{before_dots(rows, false), before_dots(mirrored(rows, true, true), true)}};
        std::erase_if(layout.ends, [](const End& end) { return end.rows.empty(); });
        if (!layout.ends.empty()) layouts.push_back(std::move(layout));
    } else if (!array.is_list()) {
        add_layouts(rows, "", noise, layouts);
        add_layouts(transposed(rows), "subscripts are (column, row)", noise, layouts);
    } else {
        const Row list = as_list(array);
        if (length(list) > 3 && is_sorted(list)) return layouts;
        if (length(list) <= 3) add_layouts({list}, "", noise, layouts);
        for (int width = 3; 2 * width <= length(list) && width <= widest; ++width) {
            if (length(list) % width != 0 || length(list) / width > widest) continue;
            Rows cut;
            for (auto first = list.begin(); first != list.end(); first += width)
                cut.emplace_back(first, first + width);
            add_layouts(cut, fmt::format("a flat list of rows of {}", width), noise, layouts);
            add_layouts(transposed(cut), fmt::format("a flat list of columns of {}", width), noise, layouts);
        }
    }
    return layouts;
}

Row as_list(const Array& array) {
    const auto is_off = [](const auto& cell) {
        return cell.first.first != cell.first.second && (!cell.second.known || cell.second.value != 0);
    };
    if (array.cells.empty() || std::max(array.rows, array.columns) > 10'000'000 ||
        (!array.is_list() && std::any_of(array.cells.begin(), array.cells.end(), is_off)))
        return {};
    Row list(array.complete ? std::max(array.rows, array.columns) : 0);
    const int skipped =
        array.complete ? 0 : std::max(array.cells.begin()->first.first, array.cells.begin()->first.second);
    for (const auto& [place, cell] : array.cells) {
        const int k = std::max(place.first, place.second) - skipped;
        if (!array.is_list() && place.first != place.second) continue;
        list.resize(std::max(length(list), k + 1));
        list[k] = Entry(cell);
    }
    return list;
}

}  // namespace byparts::audit
