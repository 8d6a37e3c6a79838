// Arrays that hold boundary rows become tables.
#include "byparts/audit/recogniser.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::audit {

Surroundings Recogniser::surroundings(int k) const {
    constexpr std::size_t most = 24;
    Surroundings found;
    const auto is_written = [&](int piece) {
        return !all_[piece].weights.empty() && !all_[piece].weights[0].inverse;
    };
    for (const int other : around(k)) {
        const Candidate& candidate = all_[other];
        for (const Weights& weights : candidate.weights) {
            // A norm comes before the inverse that is computed from it.
            const auto is_copy = [&](const Offer<Weights>& offer) {
                return all_[offer.piece].sites == candidate.sites && offer.thing->inverse;
            };
            const auto place = is_written(other)
                                   ? std::find_if(found.norms.begin(), found.norms.end(), is_copy)
                                   : found.norms.end();
            const bool is_positive = std::all_of(weights.diagonal.begin(), weights.diagonal.end(),
                                                 [](const Entry& weight) { return weight.x > 0; });
            if (other != k && is_positive && found.norms.size() < most &&
                !(weights.right && weights.on_grid && &weights != candidate.weights.data()))
                found.norms.insert(place, {other, &weights});
        }
        if (!are_near(k, other) && !are_namesakes(k, other)) continue;
        if (other != k && !candidate.list.empty() && found.lists.size() < most)
            found.lists.push_back({other, &candidate.list});
        for (std::size_t e = 0; !candidate.layouts.empty() && e < candidate.layouts[0].ends.size() &&
                                found.partners.size() < most;
             ++e)
            found.partners.push_back({other, &candidate.layouts[0].ends[e]});
    }
    // Rows that were divided by a norm have that one, right or wrong.
    const auto is_foreign = [&](const Offer<Weights>& offer) {
        const std::vector<int>& sites = all_[offer.piece].sites;
        return length(sites) < 2 ||
               !std::includes(all_[k].sites.begin(), all_[k].sites.end(), sites.begin(), sites.end()) ||
               sites == all_[k].sites;
    };
    if (!std::all_of(found.norms.begin(), found.norms.end(), is_foreign))
        std::erase_if(found.norms, is_foreign);
    return found;
}

void Recogniser::read(int k) {
    Candidate& candidate = all_[k];
    const Surroundings found = surroundings(k);
    double noise = candidate.noise;
    for (const auto& [piece, norm] : found.norms)
        noise = are_near(k, piece) && all_[piece].noise < 1e-4 ? std::max(noise, all_[piece].noise) : noise;
    for (const Layout& layout : candidate.layouts) {
        for (const End& end : layout.ends) {
            const auto& best = candidate.reading;
            if (best &&
                (best->fit.is_perfect() || (&end == layout.ends.data() &&
                                            best->certainty == Certainty::sure && best->fit.score() > 0.8)))
                return;
            auto draft = looks_like_rows(end, noise) ? read_operator(end, found, noise) : std::nullopt;
            const bool is_better = draft && (!candidate.reading || draft->fit.is_perfect() ||
                                             draft->fit.score() > candidate.reading->fit.score() + 0.02);
            if (!is_better) continue;
            draft->pieces[0] = k;
            draft->certainty = certainty_of(*draft, layout.guessed);
            std::string& how = draft->how[Field::rows];
            how = fmt::format("{}{}{}", layout.how, how.empty() || layout.how.empty() ? "" : ", ", how);
            candidate.reading = std::move(draft);
            ends_[k] = {&layout, &end};
        }
    }
}

bool Recogniser::has_support(int k) const {
    const Draft& draft = *all_[k].reading;
    const bool is_tiny = std::max(length(draft.rows), length(draft.minus_rows)) < 2;
    if (draft.kind == Kind::dissipation && draft.norm_piece < 0 && is_tiny) return false;
    // Formulas give a list only for the interior.
    if (all_[k].piece->from_formulas && all_[k].piece->array->is_list()) return false;
    const auto is_named = [&](int norm) {
        return is_norm_name(*all_[norm].piece, harvest_.scopes[scope_of(norm)]) ||
               is_weights_name(all_[norm].piece->name);
    };
    if (is_tiny && all_[k].piece->array->is_list() && all_[k].piece->array->size() > 4) return false;
    const End& end = *ends_[k].second;
    if (!end.stencil.empty() || (draft.norm_piece >= 0 && is_named(draft.norm_piece) &&
                                 (are_near(k, draft.norm_piece) || are_namesakes(k, draft.norm_piece))))
        return true;
    // Any two opposite numbers are a multiple of the rows of order 2.
    if (draft.is_rescaled && variety_of(draft) == 0 && draft.width() <= 2 && draft.half_stencil() < 2)
        return false;
    if (!is_tiny) return true;
    const std::vector<int> others = around(k);
    return std::any_of(others.begin(), others.end(), [&](int other) {
        const auto repetition =
            all_[other].piece->name != all_[k].piece->name && scope_of(other) == scope_of(k)
                ? repeats_list(draft, all_[other].list, draft.noise)
                : std::nullopt;
        return repetition && repetition->is_equal && repetition->field == Field::interior;
    });
}

bool Recogniser::take_copy(int k) {
    const auto is_same = [](const auto& a, const auto& b) {
        return a.first == b.first && a.second.value == b.second.value;
    };
    for (int other = k + 1; other < std::min(k + neighbours, length(all_)); ++other) {
        const auto& cells = all_[other].piece->array->cells;
        const auto& own = all_[k].piece->array->cells;
        if (tables_at_[other].empty() || !all_[other].reading || scope_of(other) != scope_of(k) ||
            all_[other].reading->norm_piece >= 0 ||
            !std::equal(own.begin(), own.end(), cells.begin(), cells.end(), is_same))
            continue;
        use(k, tables_at_[other][0]);
        return true;
    }
    return false;
}

bool Recogniser::is_whole(int k) const {
    const Draft& draft = *all_[k].reading;
    const auto [layout, end] = ends_[k];
    const auto is_faulty = [&, model = end](const End& other) {
        const auto second = &other == model ? std::nullopt : with_other_end(draft, *model, other);
        return second && !second->fit.is_perfect() && is_retyped(*model, other, draft);
    };
    return draft.fit.is_perfect() && std::none_of(layout->ends.begin(), layout->ends.end(), is_faulty);
}

void Recogniser::take_operator(int k, bool whole) {
    Candidate& candidate = all_[k];
    if (!is_open(k) || take_copy(k)) return;
    if (whole) read(k);
    if (!candidate.reading || is_whole(k) != whole || !has_support(k)) return;
    Draft draft = *candidate.reading;
    const auto [layout, end] = ends_[k];
    if (instruction_for(candidate, false) >= 0 && draft.fit.score() > 0.4) draft.certainty = Certainty::sure;
    if (draft.certainty == Certainty::none ||
        (!whole && coverage(k) > 0.5 && !(candidate.is_latest && layout->on_grid)))
        return;
    const int table = add(draft);
    for (const End& other : layout->ends) {
        if (&other != end) take_other_end(k, table, draft, other);
    }
}

void Recogniser::take_other_end(int k, int table, const Draft& draft, const End& other) {
    const End& model = *ends_[k].second;
    const std::string_view side = other.right ? "right" : "left";
    auto second = with_other_end(draft, model, other);
    if (second && second->fit.is_perfect()) return add_to(table, std::move(*second));
    // It may be another closure, with a norm of its own; or no closure, but a boundary condition.
    auto own = looks_like_rows(other, draft.noise) ? read_operator(other, surroundings(k), draft.noise)
                                                   : std::nullopt;
    if (own && own->fit.is_perfect() && likeness(*own, draft) < 0.7 && !other.stencil.empty()) {
        own->pieces[0] = k;
        own->certainty = Certainty::sure;
        add(*own);
    } else if (own && own->fit.is_perfect() && other.stencil.empty()) {
        all_[k].doubt =
            fmt::format("its {} end has the wrong sign, unless that is turned where it is used", side);
    } else if (second && is_retyped(model, other, draft)) {
        add_to(table, std::move(*second));
    } else {
        all_[k].doubt = fmt::format("its {} end is not like the other, and was not judged", side);
    }
}

bool Recogniser::is_retyped(const End& model, const End& other, const Draft& draft) {
    Tally same;
    for (int i = 0; i < length(model.rows); ++i) {
        for (int j = 0; j < length(model.rows[i]); ++j) {
            const Row& row = i < length(other.rows) ? other.rows[i] : Row();
            const Row& column = j < length(other.rows) ? other.rows[j] : Row();
            const double size = std::abs(model.rows[i][j].x);
            if (size != 0)
                same.count(is_near(size, std::abs(x_at(row, j)), draft.noise) ||
                           is_near(size, std::abs(x_at(column, i)), draft.noise));
        }
    }
    // In a row or two of small integers, a boundary condition looks like a typo.
    if (variety_of(draft) < 3) return same.is_whole() && other.rows.size() == model.rows.size();
    return same.share() >= 0.5 || (draft.kind == Kind::upwind && other.rows.size() > 1);
}

void Recogniser::doubt_derived(int k) {
    Candidate& candidate = all_[k];
    if (candidate.is_used || candidate.is_ignored || !candidate.is_latest || coverage(k) == 0 ||
        !is_derivative_name(candidate.piece->name) || candidate.layouts.empty() ||
        !candidate.layouts[0].on_grid)
        return;
    if (!candidate.reading) read(k);
    if (!candidate.reading || candidate.reading->fit.score() < 0.6) return;
    bool holds = candidate.reading->fit.is_perfect();
    for (const End& other : ends_[k].first->ends) {
        const auto second = &other == ends_[k].second
                                ? std::nullopt
                                : with_other_end(*candidate.reading, *ends_[k].second, other);
        holds = holds && (!second || second->fit.is_perfect());
    }
    std::vector<int> tables = tables_around(k);
    std::erase_if(tables, [&](int table) { return !are_near(k, result_.tables[table].drafts[0].pieces[0]); });
    const auto is_faulty = [&](int table) {
        const auto& drafts = result_.tables[table].drafts;
        return std::any_of(drafts.begin(), drafts.end(),
                           [](const Draft& draft) { return !draft.fit.is_perfect(); });
    };
    if (!holds && !tables.empty() && std::none_of(tables.begin(), tables.end(), is_faulty))
        candidate.doubt =
            "it is assembled from a table, but differs from it: by a boundary condition, or by a fault";
}

}  // namespace byparts::audit
