#include "byparts/audit/assembly.hpp"

#include "byparts/core/error.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/judge.hpp"

namespace byparts::audit {
namespace {

Draft built(const Plan& plan, const std::vector<int>& chosen, bool right, double noise) {
    Draft draft{{.kind = plan.kind}, false, right, noise};
    for (std::size_t k = 0; k < chosen.size(); ++k) {
        const Choice& choice = plan.parts[k][chosen[k]];
        choice.apply(draft);
        if (choice.piece >= 0) draft.pieces.push_back(choice.piece);
    }
    draft.fit = fit_by_conditions(draft);
    return draft;
}

double merit(const Draft& draft) { return draft.fit.higher.share() - draft.fit.pairs.misses(); }

}  // namespace

exact::Table values_of(const Draft& draft) {
    exact::Table table{{.kind = draft.kind, .form = draft.form}, "", "", draft.order, draft.boundary_order};
    table.further = draft.further;
    exact::for_each_entry(draft, [&](const exact::Place& place, const Entry& entry) {
        if (place.column < 0)
            return exact::array_at<exact::RationalVector>(table, place.field).push_back(entry.value());
        auto& rows = exact::array_at<exact::RationalMatrix>(table, place.field);
        rows.resize(place.row + 1);
        rows.back().push_back(entry.value());
    });
    return table;
}

Fit fit_by_conditions(const Draft& draft) {
    const exact::Table table = values_of(draft);
    try {
        validate(table);
    } catch (const exact::InputError&) {
        return {.pairs = {0, 10'000}};
    }
    const int m = exact::describe(draft.kind).derivative;
    Fit fit;
    for (const auto& identity : exact::exact_check(table, {2, 2}).identities()) {
        const bool is_basic = identity.degree <= (m > 2 ? 1 : m) || identity.field == Field::interior;
        (is_basic ? fit.pairs : fit.higher)
            .count(std::abs(exact::to_double(identity.residual)) <=
                   draft.noise * std::pow(4, identity.degree + 1));
    }
    return fit;
}

// One part at a time, until no change helps.
std::vector<Draft> assemble(const Plan& plan, double noise) {
    if (std::any_of(plan.parts.begin(), plan.parts.end(), [](const auto& part) { return part.empty(); }))
        return {};
    std::vector<int> chosen(plan.parts.size());
    Draft best = built(plan, chosen, false, noise);
    for (int sweep = 0, changes = 1; sweep < 3 && changes > 0; ++sweep) {
        changes = 0;
        for (std::size_t k = 0; k < chosen.size(); ++k) {
            std::vector<int> trial = chosen;
            for (trial[k] = 0; trial[k] < length(plan.parts[k]); ++trial[k]) {
                if (trial[k] == chosen[k]) continue;
                Draft draft = built(plan, trial, false, noise);
                if (merit(draft) <= merit(best) + 1e-9) continue;
                best = std::move(draft);
                chosen = trial;
                ++changes;
            }
        }
    }
    return {std::move(best), built(plan, chosen, true, noise)};
}

void set_rows(Draft& draft, Field field, const Corner& corner, const Rational& scale) {
    Rows& rows = exact::array_at<Rows>(draft, field) = times(corner.rows, scale);
    const exact::TableFields<Rational> fields(values_of(draft));
    int needed = 1;
    for (int i = 0; i < length(rows); ++i) {
        const auto band = fields.stencil_row(field, i);
        for (int j = std::max(corner.columns, band.first); corner.columns > 0 && j < band.end(); ++j) {
            rows[i].resize(j);
            rows[i].emplace_back(Number{band.values[j - band.first]});
        }
        for (int j = std::min(band.first, 0); j < std::max(band.end(), length(rows[i])); ++j) {
            if (exact::at(rows[i], j).value() != exact::at(band.values, j - band.first)) needed = i + 1;
        }
        rows[i].resize(std::max(length(rows[i]), 1));
    }
    rows.resize(std::min(needed, length(rows)));
}

// h_i A[i][j] = c g_j B[j][i]. A weight follows from the furthest entry of its row, where the other is known.
void solve_for_norms(Draft& draft) {
    if (draft.rows.empty() || draft.dual_rows.empty()) return;
    const exact::TableFields<Rational> fields(values_of(draft));
    const std::array matrices{fields.written(Field::rows), fields.written(Field::dual_rows)};
    const Rational factor = draft.kind == Kind::staggered ? -1 : exact::fraction(1, 2);
    std::array weights{Row(matrices[0].corner() + 2), Row(matrices[1].corner() + 4)};
    for (int sweep = 0; sweep < 2 * length(weights[0]) + 2; ++sweep) {
        const int side = sweep % 2;
        const auto& own = matrices.at(side);
        const Row& known = weights.at(1 - side);
        for (int i = 0; i < length(weights.at(side)); ++i) {
            Entry& weight = weights.at(side)[i];
            for (int j = own.end(i) - 1; weight.x == 0 && j >= std::max(own.first(i), 1); --j) {
                const Rational partner =
                    matrices.at(1 - side)(j, i) * (j < length(known) ? known[j].value() : 1);
                const bool is_boundary_term = draft.kind == Kind::staggered && side == 0 && i == 0 && j < 2;
                if (own(i, j) != 0 && !is_boundary_term)
                    weight = solved_entry(partner / own(i, j) * (side == 0 ? factor : 1 / factor));
            }
        }
    }
    for (Row& row : weights) {
        while (row.size() > 1 && is_near(row.back().x, 1, 10 * draft.noise)) row.pop_back();
        if (std::any_of(row.begin(), row.end(), [](const Entry& weight) { return weight.x <= 0; })) return;
    }
    draft.diagonal_norm = weights[0];
    draft.dual_diagonal_norm = weights[1];
}

}  // namespace byparts::audit
