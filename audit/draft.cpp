#include "byparts/audit/draft.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

using Doubles = std::vector<std::vector<double>>;
using exact::at;

std::vector<double> doubles_of(const Draft& draft, bool minus, int i) {
    const Rows& rows = minus ? draft.minus_rows : draft.rows;
    const int half = draft.half_stencil();
    std::vector<double> row(i < length(rows) ? length(rows[i]) : i + half + 1);
    for (int j = 0; j < length(row); ++j)
        row[j] = i < length(rows) ? rows[i][j].x
                 : minus          ? -x_at(draft.interior, half + i - j)
                                  : x_at(draft.interior, half + j - i);
    return row;
}

/// Whether each row of H D, on powers of x, is H times the derivative of order m.
void count_accuracy(const Draft& draft, const Doubles& product, int count, int m, Fit& fit) {
    const bool undivided = draft.form == Form::product || !draft.full_norm.empty();
    for (int i = 0; i < count; ++i) {
        // For the powers 0 to 3 of the distance from node i.
        std::array<double, 4> residuals{};
        std::array<double, 4> sizes{};
        for (int j = 0; j < std::max({length(product[i]), length(draft.full_norm), i + 1}); ++j) {
            const double d = draft.node(j) - draft.node(i);
            const double entry = at(product[i], j);
            const std::array<double, 4> powers{1, d, d * d, d * d * d};
            const auto derivatives =
                m == 1 ? std::array{0.0, 1.0, 2 * d, 0.0} : std::array{0.0, 0.0, 2.0, 6 * d};
            for (int k = 0; k < 4; ++k) {
                sizes.at(k) += std::abs(entry * powers.at(k));
                residuals.at(k) += entry * powers.at(k) - draft.weight(i, j) * derivatives.at(k);
            }
        }
        const auto holds = [&](int k) {
            return std::abs(residuals.at(k)) <=
                   draft.noise * std::max(sizes.at(k), undivided ? 1 : draft.weight(i, i));
        };
        fit.constants.count(holds(0));
        if (m == 0) continue;
        const bool has_slope = holds(1) && (m == 1 || holds(2));
        fit.slopes.count(has_slope);
        fit.higher.count(holds(m + 1));
        // A norm that is solved for from H D has been made to give the slope.
        const bool is_made = draft.form == Form::product && draft.norm_piece < 0;
        if (i < draft.width() && holds(0) && has_slope && (!is_made || holds(m + 1))) ++fit.telling_rows;
    }
}

}  // namespace

void Draft::set_norm(const Weights& norm) {
    diagonal_norm = norm.diagonal;
    full_norm = norm.full;
    inverse_norm = norm.inverse;
}

double Draft::node(int j) const {
    return j < length(nodes) ? nodes[j].x : nodes.empty() ? j : nodes.back().x + (j + 1 - length(nodes));
}

double Draft::weight(int i, int j) const {
    if (i < length(full_norm) && j < length(full_norm)) return full_norm[i][j].x;
    return i != j                      ? 0
           : i < length(diagonal_norm) ? diagonal_norm[i].x
           : i < length(weights)       ? weights[i].x
                                       : 1;
}

Rational Draft::exact_weight(int i, int j) const {
    if (i < length(full_norm) && j < length(full_norm)) return full_norm[i][j].value();
    return i != j ? 0 : i < length(diagonal_norm) ? diagonal_norm[i].value() : 1;
}

Row row_of(const Draft& draft, bool minus, int i) {
    const Rows& rows = minus ? draft.minus_rows : draft.rows;
    if (i < length(rows)) return rows[i];
    const int half = draft.half_stencil();
    Row row(i + half + 1);
    for (int j = std::max(i - half, 0); j < length(row); ++j)
        row[j] = minus ? draft.interior[half + i - j].times(-1) : draft.interior[half + j - i];
    return row;
}

Doubles products_of(const Draft& draft, bool minus, int count) {
    Doubles product(count);
    if ((minus ? draft.minus_rows : draft.rows).empty()) {
        // H D_minus = B - (H D_plus)^T, and the other way round.
        const Doubles other = products_of(
            draft, !minus,
            count + draft.half_stencil() + exact::column_count(minus ? draft.rows : draft.minus_rows));
        for (int i = 0; i < count; ++i) {
            for (const std::vector<double>& row : other) product[i].push_back(-at(row, i));
        }
        product[0][0] -= 1;
        return product;
    }
    for (int i = 0; i < count; ++i) {
        const bool is_mixed = draft.form == Form::derivative && i < length(draft.full_norm);
        for (int k = is_mixed ? 0 : i; k < (is_mixed ? length(draft.full_norm) : i + 1); ++k) {
            const std::vector<double> row = doubles_of(draft, minus, k);
            product[i].resize(std::max(product[i].size(), row.size()));
            for (int j = 0; j < length(row); ++j)
                product[i][j] += row[j] * (draft.form == Form::derivative ? draft.weight(i, k) : 1);
        }
    }
    return product;
}

Fit fit_of(const Draft& draft) {
    const int m = exact::describe(draft.kind).derivative;
    const bool is_pair = draft.kind == Kind::upwind;
    const int width =
        std::max(draft.width(), length(draft.nodes) + (draft.nodes.empty() ? 0 : draft.half_stencil() - 1));
    const int count = std::max({width + draft.half_stencil(), exact::column_count(draft.rows),
                                exact::column_count(draft.minus_rows)});
    Doubles product = products_of(draft, false, count);
    const Doubles partner = is_pair ? products_of(draft, true, count) : Doubles();
    Fit fit;
    // One row more tries the stencil.
    const int tried = std::min(std::max(width, draft.half_stencil()) + 1, count);
    count_accuracy(draft, product, tried, m, fit);
    if (is_pair) count_accuracy(draft, partner, tried, m, fit);
    if (is_pair && (draft.minus_rows.empty() || draft.rows.empty())) {
        // The partner is derived, so its accuracy is all that ties the entries together.
        fit.pairs = {fit.constants.held + fit.slopes.held, fit.constants.all + fit.slopes.all};
        fit.telling_pairs = (fit.pairs.held - 4) / 2;
        return fit;
    }
    product[0].resize(std::max(length(product[0]), length(draft.boundary_derivative)));
    for (int j = 0; j < length(draft.boundary_derivative); ++j)
        product[0][j] += draft.boundary_derivative[j].x;
    if (m == 2) fit.pairs.count(is_near(moment(draft.boundary_derivative, 0, 1), 1, 100 * draft.noise));
    if (const Row& stencil = draft.interior;
        !is_pair && length(trimmed(stencil)) != length(trimmed(reversed(stencil))))
        fit.pairs.count(false);
    const Doubles& other = is_pair ? partner : product;
    for (int i = 0; i < count; ++i) {
        for (int j = is_pair ? 0 : i + (m == 1 ? 0 : 1); j < count && std::min(i, j) < width; ++j) {
            const double own = at(product[i], j);
            const double expected = m == 1 ? -at(other[j], i) - (i + j == 0 ? 1 : 0) : at(other[j], i);
            if (own == 0 && expected == 0) continue;
            const bool holds = is_near(own, expected, draft.noise);
            fit.pairs.count(holds);
            if (holds && i != j && !is_near(own, x_at(draft.interior, draft.half_stencil() + j - i), 1e-6))
                ++fit.telling_pairs;
        }
    }
    return fit;
}

double likeness(const Draft& a, const Draft& b) {
    if (a.kind != b.kind) return 0;
    const double noise = std::max(a.noise, b.noise);
    const int count = std::max(a.width(), b.width()) + std::max(a.half_stencil(), b.half_stencil());
    const bool has_rows = exact::is_operator(a.kind);
    const Doubles first = has_rows ? products_of(a, false, count) : Doubles(count);
    const Doubles second = has_rows ? products_of(b, false, count) : Doubles(count);
    Tally same;
    for (int i = 0; i < count; ++i) {
        same.count(is_near(a.weight(i, i), b.weight(i, i), noise) &&
                   is_near(a.node(i), b.node(i), 100 * noise));
        for (int j = 0; j < std::max(length(first[i]), length(second[i])); ++j) {
            if (at(first[i], j) != 0 || at(second[i], j) != 0)
                same.count(is_near(at(first[i], j), at(second[i], j), noise));
        }
    }
    return same.share();
}

}  // namespace byparts::audit
