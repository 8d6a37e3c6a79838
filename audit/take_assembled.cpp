// Arrays become tables of the kinds that have several matrices, two grids or a variable coefficient.
#include "byparts/audit/plans.hpp"
#include "byparts/audit/recogniser.hpp"
#include "byparts/io/table_file.hpp"

namespace byparts::audit {

std::vector<Draft> Recogniser::assembled_ends(int k) const {
    double noise = all_[k].noise;
    const auto near = [&] {
        std::vector<Offer<Candidate>> offers;
        for (const int other : around(k)) {
            if (other == k || !(are_near(k, other) || are_namesakes(k, other) || share_function(k, other)))
                continue;
            offers.push_back({other, &all_[other]});
            if (all_[other].noise < 1e-4) noise = std::max(noise, all_[other].noise);
        }
        return offers;
    };
    std::vector<Draft> best;
    for (const Plan& plan : plans_for({k, &all_[k]}, near)) {
        std::vector<Draft> ends = assemble(plan, noise);
        if (!ends.empty() && (best.empty() || ends[0].fit.pairs.misses() < best[0].fit.pairs.misses()))
            best = std::move(ends);
    }
    for (Draft& end : best) {
        std::erase(end.pieces, k);
        end.pieces.insert(end.pieces.begin(), k);
    }
    return best;
}

void Recogniser::take_assembled(int k, std::vector<Draft> ends) {
    Candidate& candidate = all_[k];
    const Tally fit = ends[0].fit.pairs;
    const bool is_close = fit.is_whole() || (fit.share() >= 0.8 && variety_of(ends[0]) >= 5);
    if (!is_close) return;
    if (!is_open(k)) {
        if (!fit.is_whole() && !candidate.is_used && candidate.is_latest &&
            is_on_grid(*candidate.piece->array))
            candidate.doubt =
                "it is assembled from a table, but differs from it: by a boundary condition, or by a fault";
        return;
    }
    const bool is_variable = !candidate.piece->responses.empty();
    if (!candidate.piece->is_linear) {
        candidate.doubt =
            "it is a second derivative for b = 1, but it is not linear in its coefficient b: a term may lack "
            "its factor";
        if (fit_by_conditions(with_blocks(ends[0], *candidate.piece)).is_perfect()) return;
    }
    const int table = length(result_.tables);
    result_.tables.emplace_back();
    for (Draft& end : ends) {
        // A right end that is far from the left one is a boundary condition, or another closure.
        if (end.fit.pairs.share() < 0.8) {
            candidate.doubt = "its right end is not like the other, and was not judged";
            continue;
        }
        // Rows of the lowest boundary orders hold with any weights.
        const Row& norm = end.diagonal_norm;
        if (exact::describe(end.kind).derivative > 2 &&
            !is_near(moment(norm, 0, 0), length(norm) - 0.5, end.noise))
            candidate.doubt = "its norm does not integrate constants";
        end.certainty =
            fit.is_whole() && (is_variable || variety_of(end) >= 5) ? Certainty::sure : Certainty::if_mended;
        if (is_variable) end = with_blocks(end, *candidate.piece);
        const Draft* left = end.right ? result_.tables[table].drafts.data() : nullptr;
        cover(end);
        if (left != nullptr &&
            exact::coefficient_file(values_of(end)) == exact::coefficient_file(values_of(*left)))
            continue;
        for (const int piece : end.pieces) {
            const bool is_shared = piece != k && exact::describe(end.kind).dual == exact::DualGrid::none;
            if (!is_shared) use(piece, table);
        }
        add_to(table, std::move(end));
    }
    // Later steps compare lists and rows with the tables around them, as those of one grid and one matrix.
    for (const Draft& taken : result_.tables[table].drafts) {
        for (const int piece : taken.pieces) std::erase(tables_at_[piece], table);
    }
}

void Recogniser::take_further_kinds() {
    std::vector<std::pair<int, std::vector<Draft>>> later;
    for (const bool on_grid : {true, false}) {
        for (int k = length(all_) - 1; k >= 0; --k) {
            if (is_on_grid(*all_[k].piece->array) != on_grid || all_[k].is_ignored || all_[k].is_used ||
                (!is_open(k) && !(on_grid && all_[k].is_latest)))
                continue;
            std::vector<Draft> ends = assembled_ends(k);
            if (!ends.empty() && ends[0].fit.is_perfect())
                take_assembled(k, std::move(ends));
            else if (!ends.empty())
                later.emplace_back(k, std::move(ends));
        }
        std::stable_sort(later.begin(), later.end(), [](const auto& a, const auto& b) {
            return a.second[0].fit.pairs.misses() < b.second[0].fit.pairs.misses();
        });
        for (auto& [k, ends] : std::exchange(later, {})) take_assembled(k, std::move(ends));
    }
}

}  // namespace byparts::audit
