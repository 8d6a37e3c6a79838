// How sure a reading must be before a table is accused.
#include <set>

#include "byparts/audit/draft.hpp"

namespace byparts::audit {
namespace {

/// Whether most written numbers stand in the rows twice.
bool is_reflected(const Draft& draft) {
    std::set<int> sites;
    Tally fresh;
    exact::for_each_entry(draft, [&](const exact::Place& place, const Entry& entry) {
        if (entry.is_written() && entry.x != 0 && exact::describe(draft.kind).holds_rows(place.field))
            fresh.count(sites.insert(entry.number.site).second);
    });
    return fresh.share() < 0.7;
}

}  // namespace

int variety_of(const Draft& draft) {
    std::set<double> sizes;
    exact::for_each_entry(draft, [&](const exact::Place& place, const Entry& entry) {
        if (entry.is_written() && exact::describe(draft.kind).holds_rows(place.field) &&
            !is_near(2 * entry.x, std::round(2 * entry.x), 1e-6))
            sizes.insert(std::abs(entry.x));
    });
    return length(sizes);
}

Certainty certainty_of(const Draft& draft, bool guessed) {
    const Fit& fit = draft.fit;
    const bool damps = draft.kind == Kind::dissipation;
    if (fit.is_perfect()) return damps || guessed ? Certainty::if_mended : Certainty::sure;
    const int rows = std::max(length(draft.rows), length(draft.minus_rows));
    const bool has_norm = draft.norm_piece >= 0;
    if (rows < (has_norm ? 2 : 3) || variety_of(draft) < (has_norm ? 3 : 5)) return Certainty::none;
    // Accurate rows that do not sum by parts are some other scheme.
    if (fit.is_accurate() && (fit.pairs.share() < 0.8 || !has_norm || damps)) return Certainty::none;
    // Rows that sum by parts and are mostly inaccurate have other nodes, or another norm.
    if (fit.constants.is_whole() && fit.pairs.is_whole() && fit.slopes.misses() > 2) return Certainty::none;
    // Entries that match because one is computed from the other show nothing, so more rows must.
    const int all_rows = draft.kind == Kind::upwind ? 2 * rows : rows;
    const int needed =
        rows < 3 ? 1 : std::max(is_reflected(draft) ? (all_rows + 1) / 2 : (all_rows + 2) / 3, 2);
    if (damps ? fit.constants.misses() > 2 || fit.constants.held < 3 || fit.pairs.misses() > 2 ||
                    fit.pairs.held < 5
              : fit.telling_rows < needed)
        return Certainty::none;

    // If only row 0 is at odds with M, it may hold a ghost point or a boundary condition; and without any
    // slope at the boundary, the rows may be those of M itself.
    const bool may_be_closed_otherwise =
        draft.kind == Kind::second_derivative && !draft.boundary_derivative.back().is_written() &&
        (fit.pairs.misses() <= 1 || std::abs(moment(draft.boundary_derivative, 0, 1)) < 0.1);
    // One operator of a pair has no entries to match, so more of its rows must hold.
    const bool is_single = draft.kind == Kind::upwind && (draft.rows.empty() || draft.minus_rows.empty());
    const bool is_all_written = has_norm && !draft.how.contains(Field::interior);
    const bool pairs_hold = fit.pairs.share() >= (is_single && !is_all_written ? 0.78 : 0.6) &&
                            (damps || fit.telling_pairs >= std::max(rows - 2, 2));
    const bool rows_hold = (rows > 3 || is_all_written || fit.telling_rows + 1 >= all_rows) &&
                           (draft.nodes.empty() || fit.higher.share() > 0.6);
    if (pairs_hold && rows_hold && !guessed && !may_be_closed_otherwise) return Certainty::sure;
    const bool is_close = fit.score() >= 0.55 && fit.slopes.share() >= 0.5 && fit.pairs.held >= 2;
    return is_close && (has_norm || fit.telling_pairs >= rows) ? Certainty::if_mended : Certainty::none;
}

}  // namespace byparts::audit
