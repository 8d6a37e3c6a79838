// Lists and pairs of lists become hybrid and singular rules.
#include "byparts/audit/irrational_rules.hpp"
#include "byparts/audit/recogniser.hpp"
#include "byparts/core/characters.hpp"

namespace byparts::audit {

std::optional<Entry> Recogniser::offset_beside(int k) const {
    std::optional<Entry> found;
    for (const exact::source::NamedNumber& number : harvest_.numbers) {
        if (number.scope != scope_of(k) ||
            !exact::text::is_listed(exact::text::lower_case(number.name), " a offset nskip ") ||
            denominator(number.number.value) != 1)
            continue;
        // With several, it is not known which belongs to this rule.
        if (found) return std::nullopt;
        found = Entry(number.number);
    }
    return found;
}

std::optional<Draft> Recogniser::irrational_rule_at(int k, bool faulty) {
    const Array& array = *all_[k].piece->array;
    if (!is_open(k) || array.size() > 200 || !is_settled(array)) return std::nullopt;
    const auto as_hybrid = [&](const Row& nodes, const Row& weights) {
        all_[k].is_like_hybrid_rule |= resembles_hybrid_rule(nodes, weights, harvest_.sites);
        return read_hybrid_rule(nodes, weights, faulty, harvest_.sites);
    };
    std::optional<Draft> draft;
    if (array.is_list()) {
        draft = read_singular_corrections(all_[k].list, faulty, harvest_.sites);
    }
    if (!draft && (std::min(array.rows, array.columns) == 2 || array.size() == 2)) {
        Rows lists(2);
        for (const auto& [place, cell] : array.cells)
            lists[array.columns == 2 ? place.second : place.first].emplace_back(cell);
        draft = as_hybrid(lists[0], lists[1]);
    }
    for (const int other : {k + 1, k - 1, k + 2, k - 2, k + 3, k - 3}) {
        if (draft || other < 0 || other >= length(all_) || !is_open(other)) continue;
        draft = as_hybrid(all_[k].list, all_[other].list);
        if (draft) draft->pieces = {other};
    }
    if (draft) draft->pieces.push_back(k);
    return draft;
}

void Recogniser::take_irrational_rules() {
    std::vector<Draft> drafts;
    for (const bool faulty : {false, true}) {
        for (int k = 0; k < length(all_); ++k) {
            auto draft = irrational_rule_at(k, faulty);
            if (!draft) continue;
            for (const int piece : draft->pieces) all_[piece].is_used = true;
            cover(*draft);
            drafts.push_back(std::move(*draft));
        }
    }
    for (Draft& draft : drafts) {
        const auto shares_scope = [&](const Draft& other) {
            return scope_of(other.pieces[0]) == scope_of(draft.pieces[0]);
        };
        const auto offset =
            draft.nodes.empty() || std::count_if(drafts.begin(), drafts.end(), shares_scope) > 1
                ? std::nullopt
                : offset_beside(draft.pieces[0]);
        if (offset && offset->x > draft.node(draft.width() - 1) &&
            std::abs(offset->x - draft.nodes.back().x) < 4) {
            draft.nodes.back() = *offset;
            draft.how.erase(Field::nodes);
        }
        const int table = length(result_.tables);
        result_.tables.emplace_back();
        for (const int piece : draft.pieces) use(piece, table);
        add_to(table, draft);
        for (const int piece : draft.pieces) tables_at_[piece].clear();
    }
}

}  // namespace byparts::audit
