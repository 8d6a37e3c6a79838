#include "byparts/audit/layouts.hpp"

#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

constexpr int widest = 64;  // of a closure that is looked for

/// The stored part of a row.
struct Band {
    int first = 0;
    Row entries;
};

Band band_of(const Array& array, int i) {
    Band band;
    for (auto cell = array.cells.lower_bound({i, 0}); cell != array.cells.end() && cell->first.first == i;
         ++cell) {
        if (band.entries.empty() && cell->second.known && cell->second.value == 0) continue;
        if (band.entries.empty()) band.first = cell->first.second;
        // An entry far from the others, as of a periodic matrix, only has to show.
        band.entries.resize(std::min(cell->first.second - band.first, 4 * widest));
        band.entries.emplace_back(cell->second);
    }
    band.entries = trimmed(std::move(band.entries));
    return band;
}

/// Without the empty rows and columns before an array that is counted from 1 where it could be from 0.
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

End end_of(Rows rows, Row stencil = {}, bool right = false) {
    for (Row& row : rows) row = trimmed(std::move(row));
    while (!rows.empty() && rows.back().empty()) rows.pop_back();
    while (stencil.size() > 2 && stencil.front().x == 0 && stencil.back().x == 0)
        stencil = Row(stencil.begin() + 1, stencil.end() - 1);
    return {std::move(rows), std::move(stencil), right};
}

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
    if (const int first = first_cut_row(rows); first < count && count == columns)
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

/// The rows near one end that are not the stencil. `mirror` reads the right end.
End closure_of(const Array& array, const std::vector<bool>& regular, const Row& stencil, bool mirror,
               int limit) {
    const int n = array.rows;
    int width = 0;
    for (int i = 0; i < limit; ++i) width = regular[mirror ? n - 1 - i : i] ? width : i + 1;
    Rows rows(width);
    bool is_only_cut = !stencil.empty();
    for (int i = 0; i < width; ++i) {
        Band band = band_of(array, mirror ? n - 1 - i : i);
        const int first = mirror ? array.columns - band.first - length(band.entries) : band.first;
        if (band.entries.empty()) continue;
        if (length(band.entries) > n - n / 4 || first + length(band.entries) > 3 * widest) return {};
        rows[i] = mirror ? reversed(std::move(band.entries)) : std::move(band.entries);
        rows[i].insert(rows[i].begin(), first, Entry());
        for (int j = 0; j < length(rows[i]); ++j)
            is_only_cut =
                is_only_cut && rows[i][j].x == x_at(stencil, length(stencil) / 2 + (mirror ? i - j : j - i));
    }
    return is_only_cut && moment(stencil, 0, 0) != size_of(stencil)
               ? End()
               : end_of(std::move(rows), mirror ? reversed(stencil) : stencil, mirror);
}

std::optional<Weights> as_end_weights(Row list, bool inverse, bool right, bool on_grid, double noise) {
    while (!list.empty() && is_near(list.back().x, 1, 0)) list.pop_back();
    for (Entry& entry : list) {
        if (inverse && entry.x == 0) return std::nullopt;
        if (inverse) entry = Entry(reciprocal(entry.number));
    }
    if (list.empty() || length(list) > 4 * widest || list[0].x < noise || list[0].x > 0.75)
        return std::nullopt;
    return Weights{std::move(list), {}, inverse, right, on_grid};
}

void add_full_norm(Rows rows, bool right, bool on_grid, std::vector<Weights>& found) {
    const int size = std::max(length(rows), exact::column_count(rows));
    if (size < 2 || size > widest || (size != length(rows) && !on_grid)) return;
    int symmetric = 0;
    bool is_triangle = true;
    rows.resize(size);
    exact::RationalMatrix values(size);
    for (int i = 0; i < size; ++i) {
        rows[i].resize(size);
        is_triangle = is_triangle && size_of(Row(rows[i].begin(), rows[i].begin() + i)) == 0;
    }
    for (int i = 0; i < size; ++i) {
        if (rows[i][i].x <= 0 || is_difference(rows[i], 1e-6)) return;
        for (int j = 0; j < size; ++j) {
            if (is_triangle && j < i) rows[i][j] = rows[j][i];
            symmetric += is_near(rows[i][j].x, rows[j][i].x, 1e-6) ? 1 : 0;
            values[i].push_back(rows[i][j].value());
        }
    }
    if (!is_triangle && 4 * (symmetric - size) < 3 * (size * size - size) - 8) return;
    const bool inverse = rows[0][0].x > 1;
    if (const auto inverted = inverse && size <= 16 ? exact::inverse(values) : std::nullopt) {
        for (int k = 0; k < size * size; ++k) {
            Entry& entry = rows[k / size][k % size];
            entry = entry.plus((*inverted)[k / size][k % size] - entry.value());
        }
    }
    if (rows[0][0].x < 1) found.push_back({{}, std::move(rows), inverse, right, on_grid});
}

}  // namespace

bool is_settled(const Array& array) {
    std::optional<exact::source::Monomial> scale;
    for (const auto& [place, cell] : array.cells) {
        if (!cell.known || (cell.value != 0 && scale.value_or(cell.scale) != cell.scale)) return false;
        if (cell.value != 0) scale = cell.scale;
    }
    return true;
}

std::optional<Layout> split_grid(const Array& array, double noise, std::vector<int>* strays) {
    const int n = array.rows;
    if (n != array.columns || n < 5 || (strays == nullptr && n > 100'000)) return std::nullopt;
    const auto is_shift = [&](const Band& a, int i, const Band& b, int k) {
        const double allowed = noise * size_of(a.entries);
        for (int j = std::min(a.first - i, b.first - k);
             j < std::max(a.first - i + length(a.entries), b.first - k + length(b.entries)); ++j) {
            if (std::abs(x_at(a.entries, j + i - a.first) - x_at(b.entries, j + k - b.first)) > allowed)
                return false;
        }
        return true;
    };
    // The middle row may itself be the faulty one.
    int middle = -1;
    for (const int i : {n / 2, n / 2 - 1, n / 2 + 1, n / 2 - 2, n / 2 + 2}) {
        if (middle < 0 && i > 0 && i < n && is_shift(band_of(array, i), i, band_of(array, i - 1), i - 1))
            middle = i;
    }
    if (middle < 0 && strays != nullptr && n % 2 == 1) middle = n / 2;
    if (middle < 0) return std::nullopt;
    const Band interior = band_of(array, middle);
    const int half =
        std::max(middle - interior.first, interior.first + length(interior.entries) - 1 - middle);
    if (!interior.entries.empty() && half > widest) return std::nullopt;
    Row stencil(interior.entries.empty() ? 0 : 2 * half + 1);
    if (!stencil.empty())
        std::copy(interior.entries.begin(), interior.entries.end(),
                  stencil.begin() + (half - (middle - interior.first)));
    std::vector<bool> regular(n);
    for (int i = 0; i < n; ++i) regular[i] = is_shift(interior, middle, band_of(array, i), i);
    const std::array limits{std::min(middle, widest), std::min(n - 1 - middle, widest)};
    for (int i = limits[0]; i < n - limits[1]; ++i) {
        if (!regular[i] && strays == nullptr) return std::nullopt;
        if (!regular[i]) strays->push_back(i);
    }
    for (const bool mirror : {false, true}) {
        // After a run of regular rows, one that differs is no part of the closure.
        for (int i = 0, run = 0; strays != nullptr && i < limits.at(mirror ? 1 : 0); ++i) {
            const int row = mirror ? n - 1 - i : i;
            if (!regular[row] && run >= 4) strays->push_back(row);
            regular[row] = regular[row] || run >= 4;
            run = regular[row] ? run + 1 : 0;
        }
    }
    Layout layout{{}, "", true};
    for (const bool mirror : {false, true}) {
        End end = closure_of(array, regular, stencil, mirror, limits.at(mirror ? 1 : 0));
        if (!end.rows.empty()) layout.ends.push_back(std::move(end));
    }
    if (layout.ends.empty() && !stencil.empty()) layout.ends.push_back({{}, stencil});
    return layout;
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

std::vector<Weights> weights_of(const Array& array, double noise) {
    std::vector<Weights> found;
    Row list = as_list(array);
    if (list.empty() && is_settled(array) && !array.is_list()) {
        const auto grid = split_grid(array, noise);
        for (const End& end : grid ? grid->ends : std::vector<End>()) {
            if (end.stencil.size() <= 1)
                add_full_norm(times(end.rows, end.stencil.empty() ? 1 : 1 / end.stencil[0].value()),
                              end.right, true, found);
        }
        if (found.empty() && array.rows <= widest && array.columns <= widest)
            add_full_norm(dense(array), false, false, found);
        return found;
    }
    const auto is_unknown = [](const Entry& entry) { return !entry.number.known; };
    const int n = length(list);
    const bool has_dots = std::any_of(list.begin(), list.end(), is_unknown);
    if (n == 0 || (!has_dots && !is_settled(array))) return found;
    const Entry middle = list[n / 2];
    const bool on_grid =
        has_dots || (n >= 3 &&
                     (is_near(middle.x / list[n / 2 - 1].x, 1, noise) ||
                      (middle.x == 0 && list[n / 2 - 1].x == 0) || (n % 2 == 1 && middle.x == 1)) &&
                     (list.back().x != middle.x));
    if (on_grid && !has_dots && middle.x != 0) list = times(std::move(list), 1 / middle.value());
    if (!on_grid && n > 2 && list[n - 1].x == list[n - 2].x && list.back().x != 0)
        list = times(std::move(list), 1 / Rational(list.back().value()));
    for (const bool right : {false, true}) {
        Row end = right ? reversed(list) : list;
        end.erase(std::find_if(end.begin(), end.end(), is_unknown), end.end());
        if (on_grid && !has_dots) end.resize(n / 2);
        while (on_grid && !end.empty() && is_near(end.back().x, middle.x == 0 ? 0 : 1, least_noise / 100))
            end.pop_back();
        end = trimmed(std::move(end));
        for (const bool inverse : {false, true}) {
            if (auto weights = as_end_weights(end, inverse, right, on_grid, noise);
                weights && (n > 1 || !right))
                found.push_back(std::move(*weights));
        }
    }
    const Rational total = n <= widest ? exact_moment(list, 0, 0) : 0;
    if (!on_grid && n > 2 && total > 0 && (2 * total > 3 * n || 2 * total < n)) {
        auto weights =
            as_end_weights(times(list, tidied((2 * n - 1) / (2 * total), noise)), false, false, false, noise);
        if (weights) found.push_back(std::move(*weights));
        if (weights) found.back().rescaled = true;
    }
    return found;
}

}  // namespace byparts::audit
