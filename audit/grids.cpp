#include "byparts/audit/grids.hpp"

namespace byparts::audit {
namespace {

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

}  // namespace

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

}  // namespace byparts::audit
