#include "byparts/audit/corners.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::audit {

bool is_on_grid(const Array& array) { return std::min(array.rows, array.columns) > widest; }

Corner corner_of(const Array& array, bool right, int parity) {
    if (std::max(array.rows, array.columns) > 8 * widest || array.cells.empty() || !is_settled(array))
        return {};
    if (!is_on_grid(array)) {
        if (std::max(array.rows, array.columns) > widest) return {};
        const Rows rows = array.is_list() ? Rows{as_list(array)} : dense(array);
        return {end_of(rows).rows, {}, exact::column_count(rows)};
    }
    Rows rows(array.rows / 2 + 1);
    for (const auto& [place, cell] : array.cells) {
        const int i = right ? array.rows - 1 - place.first : place.first;
        const int j = right ? array.columns - 1 - place.second : place.second;
        if (i >= length(rows) || cell.value == 0) continue;
        if (std::abs(j - i * array.columns / array.rows) > widest) return {};
        rows[i].resize(std::max(length(rows[i]), j + 1));
        rows[i][j] = Entry(cell).times(right ? parity : 1);
    }
    const Row stencil = trimmed(rows.back(), true);
    Corner corner{end_of(std::move(rows)).rows, stencil};
    if (stencil.empty()) corner.columns = exact::column_count(corner.rows);
    return corner;
}

Row diagonal_of(const Array& array, bool right) {
    Row list =
        std::max(array.rows, array.columns) <= 8 * widest && is_settled(array) ? as_list(array) : Row();
    if (std::any_of(list.begin(), list.end(), [](const Entry& weight) { return weight.x <= 0; })) return {};
    if (length(list) > widest) {
        list = times(right ? reversed(list) : list, 1 / list[list.size() / 2].value());
        list.resize(list.size() / 2);
    }
    while (list.size() > 1 && list.back().value() == 1) list.pop_back();
    // The weights of a norm stand for about as many cells as there are of them.
    return std::abs(moment(list, 0, 0) - length(list)) < 1.3 ? list : Row();
}

Row one_sided(const Row& list, int k, double noise) {
    Row stencil = trimmed(list, true);
    if (length(stencil) <= k || length(stencil) > 24) return {};
    const auto gives_derivative = [&](const Row& row) {
        for (int degree = 0; degree < k; ++degree) {
            if (std::abs(moment(row, 0, degree)) > 100 * noise * size_of(row)) return false;
        }
        return is_near(std::abs(moment(row, 0, k)), 1, 100 * noise * size_of(row));
    };
    if (!gives_derivative(stencil)) return {};
    // It leans on the boundary, so its first entry is the larger.
    if (std::abs(stencil.back().x) > std::abs(stencil.front().x)) stencil = reversed(std::move(stencil));
    if (k > 0 && stencil.size() > 2 && std::abs(stencil.front().x) < 0.5) return {};
    return times(stencil, moment(stencil, 0, k) < 0 ? -1 : 1);
}

Rational scale_for(const Row& stencil, int m, double noise) {
    const double size = central_moment(stencil, m);
    // A typo in the stencil is not to be scaled away.
    if (std::abs(std::abs(size) - 1) < 0.3 || (m > 0 && !is_difference(stencil, noise)))
        return size < 0 ? -1 : 1;
    const Rational exact_size = exact_moment(stencil, 0, m);
    return exact_size == 0 ? 1 : tidied(1 / exact_size, 10 * noise);
}

}  // namespace byparts::audit
