#include "byparts/audit/weights.hpp"

#include "byparts/audit/grids.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

std::optional<Weights> as_end_weights(Row list, bool inverse, bool right, bool on_grid) {
    while (!list.empty() && is_near(list.back().x, 1, 0)) list.pop_back();
    for (Entry& entry : list) {
        if (inverse && entry.x == 0) return std::nullopt;
        if (inverse) entry = Entry(reciprocal(entry.number));
    }
    if (list.empty() || length(list) > 4 * widest) return std::nullopt;
    return Weights{std::move(list), {}, inverse, right, on_grid};
}

/// The first weight stands for about half a cell.
bool starts_low(const Weights& weights, double noise) {
    return weights.diagonal[0].x >= noise && weights.diagonal[0].x <= 0.75;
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
        list = times(list, 1 / list.back().value());
    for (const bool right : {false, true}) {
        Row end = right ? reversed(list) : list;
        end.erase(std::find_if(end.begin(), end.end(), is_unknown), end.end());
        if (on_grid && !has_dots) end.resize(n / 2);
        while (on_grid && !end.empty() && is_near(end.back().x, middle.x == 0 ? 0 : 1, least_noise / 100))
            end.pop_back();
        end = trimmed(std::move(end));
        for (const bool inverse : {false, true}) {
            if (auto weights = as_end_weights(end, inverse, right, on_grid); weights && (n > 1 || !right))
                found.push_back(std::move(*weights));
        }
    }
    // On a grid, an end with a wrong first weight is read as the other end is.
    std::array<bool, 2> fits{};
    for (const Weights& weights : found) fits.at(weights.inverse ? 1 : 0) |= starts_low(weights, noise);
    std::erase_if(found, [&](const Weights& weights) {
        return !(on_grid ? fits.at(weights.inverse ? 1 : 0) : starts_low(weights, noise));
    });
    const Rational total = n <= widest ? exact_moment(list, 0, 0) : 0;
    if (!on_grid && n > 2 && total > 0 && (2 * total > 3 * n || 2 * total < n)) {
        auto weights =
            as_end_weights(times(list, tidied((2 * n - 1) / (2 * total), noise)), false, false, false);
        if (weights && starts_low(*weights, noise)) found.emplace_back(std::move(*weights)).rescaled = true;
    }
    return found;
}

}  // namespace byparts::audit
