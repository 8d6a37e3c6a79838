// Lists become parts of the tables that are known, or rules.
#include "byparts/audit/recogniser.hpp"
#include "byparts/audit/rules.hpp"

namespace byparts::audit {

void Recogniser::adopt(int k, int table, Repetition repetition) {
    Draft& draft = repetition.draft;
    draft.pieces.push_back(k);
    draft.noise = std::max(draft.noise, all_[k].noise);
    if (repetition.field == Field::norm && draft.kind != Kind::rule) draft.norm_piece = k;
    draft.how.erase(repetition.field);
    if (exact::is_operator(draft.kind)) draft.fit = fit_of(draft);
    if (!repetition.is_equal && draft.kind == Kind::rule)
        draft.order = result_.tables[table].drafts[0].fit.slopes.all + 1;
    add_to(table, std::move(draft));
    std::vector<Draft>& drafts = result_.tables[table].drafts;
    if (!repetition.was_written && repetition.is_equal) std::swap(drafts.front(), drafts.back());
    use(k, table);
}

void Recogniser::take_repetition(int k, bool equal) {
    Candidate& candidate = all_[k];
    // A norm that a table uses may have a right end of its own.
    const bool lends = lenders_.contains(k) && !candidate.is_used;
    if ((!is_open(k) && !lends) || (candidate.list.empty() && candidate.weights.empty())) return;
    if (!equal && !lends && coverage(k) > 0.5 && !candidate.is_latest) return;
    for (const int table : tables_around(k)) {
        const Draft first = result_.tables[table].drafts[0];
        const bool is_near_by = are_near(k, first.pieces[0]) || are_namesakes(k, first.pieces[0]);
        const double noise = std::max(first.noise, candidate.noise);
        std::vector<Repetition> found;
        for (const Weights& weights : candidate.weights) {
            auto repetition = repeats_norm(first, weights, noise);
            const bool is_counterpart = first.kind != Kind::rule || weights.right != first.right ||
                                        (repetition && repetition->is_equal);
            if (repetition && is_counterpart &&
                (is_near_by || !repetition->was_written || first.norm_piece == k))
                found.push_back(std::move(*repetition));
        }
        const auto on_grid = std::count_if(candidate.weights.begin(), candidate.weights.end(),
                                           [](const Weights& weights) { return weights.on_grid; });
        if (!found.empty() && length(found) < on_grid)
            candidate.doubt = "one of its ends is not like the other, and was not judged";
        // A result of many numbers that equals a stencil by chance does not vouch for them.
        const bool is_plain_list = length(candidate.sites) <= 2 * nonzeros(candidate.list) + 1;
        if (auto repetition =
                found.empty() && is_plain_list ? repeats_list(first, candidate.list, noise) : std::nullopt) {
            // What differs from a written part, in another function, belongs to another table.
            const bool is_foreign =
                !repetition->is_equal && repetition->was_written && !are_near(k, first.pieces[0]);
            if ((is_near_by && !is_foreign) || (repetition->is_equal && candidate.list.size() > 1))
                found.push_back(std::move(*repetition));
        }
        if (found.empty() || (equal && std::none_of(found.begin(), found.end(),
                                                    [](const Repetition& one) { return one.is_equal; })))
            continue;
        for (Repetition& repetition : found) adopt(k, table, std::move(repetition));
        // A faulty right end of the norm spoils every operator that has it.
        if (!is_near_by || candidate.weights.empty()) return;
    }
}

void Recogniser::take_misplaced_norm(int k) {
    const Candidate& candidate = all_[k];
    if (!is_open(k) || candidate.weights.empty() ||
        !is_norm_name(*candidate.piece, harvest_.scopes[scope_of(k)]))
        return;
    const auto rule = read_rule(candidate.weights[0], candidate.noise);
    if (!rule || rule->fit.slopes.held < 3) return;
    for (const int table : tables_around(k)) {
        Draft draft = result_.tables[table].drafts[0];
        const int rows = draft.pieces[0];
        const auto belongs = [&](int piece) {
            return piece >= 0 && (scope_of(piece) == scope_of(rows) ||
                                  (!share_function(piece, rows) && are_namesakes(piece, rows)));
        };
        if (!belongs(k) || belongs(draft.norm_piece) ||
            !have_like_digits(candidate.piece->name, all_[rows].piece->name) || !draft.fit.is_perfect() ||
            draft.kind == Kind::dissipation)
            continue;
        draft.set_norm(candidate.weights[0]);
        draft.order =
            std::max(draft.order.value_or(0), rule->fit.slopes.held + 1 - (rule->fit.slopes.held + 1) % 2);
        return adopt(k, table, {std::move(draft), Field::norm, false, true});
    }
}

void Recogniser::take_rule(int k, int pass) {
    const Candidate& candidate = all_[k];
    if (!is_open(k) || (coverage(k) > 0.5 && !candidate.is_latest)) return;
    std::vector<Draft> drafts;
    for (const Weights& weights : candidate.weights) {
        if (auto draft = read_rule(weights, candidate.noise)) drafts.push_back(std::move(*draft));
    }
    if (auto draft = read_unusual_rule(candidate.list, candidate.noise)) drafts.push_back(std::move(*draft));
    const bool holds_any = std::any_of(drafts.begin(), drafts.end(),
                                       [](const Draft& draft) { return draft.fit.slopes.held >= 2; });
    const int stated = instruction_for(candidate, false);
    const bool is_claimed =
        stated >= 0 && !exact::is_operator(instructions_[stated].kind.value_or(Kind::first_derivative));
    for (Draft& draft : drafts) {
        const int held = draft.fit.slopes.held;
        const bool is_trapezoid =
            held == 1 && draft.width() <= 2 &&
            (has_rule_namesake(k) ||
             (candidate.weights[0].on_grid && !draft.inverse_norm && candidate.piece->array->size() > 4 &&
              is_weights_name(candidate.piece->name)));
        if (pass == 0 ? held < 2 : pass == 1 ? holds_any || !draft.order : !is_trapezoid && !is_claimed)
            continue;
        draft.pieces = {k};
        draft.certainty = draft.kind == Kind::rule && (candidate.noise < 1e-4 || is_claimed)
                              ? Certainty::sure
                              : Certainty::if_mended;
        const int table = add(draft);
        for (const Weights& weights : candidate.weights) {
            if (!weights.on_grid || weights.right == draft.right) continue;
            if (auto repetition = repeats_norm(draft, weights, candidate.noise)) {
                adopt(k, table, std::move(*repetition));
            } else if (auto other = read_rule(weights, candidate.noise);
                       other && (other->fit.slopes.held > 0 || other->order)) {
                other->pieces = {k};
                add(*other);
            } else {
                all_[k].doubt = "one of its ends is not like the other, and was not judged";
            }
        }
        return;
    }
}

bool Recogniser::has_rule_namesake(int k) const {
    const std::vector<int> others = around(k);
    return std::any_of(others.begin(), others.end(), [&](int other) {
        return !tables_at_[other].empty() && share_function(k, other) &&
               all_[other].piece->name == all_[k].piece->name &&
               result_.tables[tables_at_[other][0]].drafts[0].kind == Kind::rule;
    });
}

}  // namespace byparts::audit
