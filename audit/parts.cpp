#include "byparts/audit/parts.hpp"

namespace byparts::audit {
namespace {

/// Whether two lists are equal. Empty unless they are so alike that one must be a copy of the other.
std::optional<bool> compare(const Row& written, const Row& model, double noise) {
    if (written.size() != model.size() || model.empty()) return std::nullopt;
    int differing = 0;
    int telling = 0;
    for (int k = 0; k < length(model); ++k) {
        const bool is_same = is_near(written[k].x, model[k].x, noise);
        const bool is_plain = 2 * model[k].x == std::round(2 * model[k].x);
        differing += is_same ? 0 : 1;
        telling += is_same && !is_plain ? 1 : 0;
    }
    if (differing == 0) return true;
    return differing <= std::max(length(model) / 3, 1) && telling >= differing ? std::optional(false)
                                                                               : std::nullopt;
}

bool any_written(const Row& row) {
    return std::any_of(row.begin(), row.end(), [](const Entry& entry) { return entry.is_written(); });
}

/// Entries `first` up to `last` of a field.
struct Part {
    Field field;
    int first;
    int last;
};

std::vector<Part> parts_of(const Draft& draft) {
    const int half = draft.half_stencil();
    const int end = length(trimmed(draft.interior));
    const int begin = end - length(trimmed(draft.interior, true));
    std::vector<Part> parts{{Field::boundary_derivative, 0, length(draft.boundary_derivative)},
                            {Field::interior, begin, end},
                            {Field::interior, half + 1, end},
                            {Field::interior, half, end},
                            {Field::interior, begin, half},
                            {Field::interior, begin, half + 1}};
    std::erase_if(parts, [&](const Part& part) {
        return part.first >= part.last || (part.field == Field::interior && draft.interior.empty());
    });
    return parts;
}

/// Nodes are written as they are or as gaps, and often further than they are uneven.
std::optional<Repetition> repeats_nodes(const Draft& draft, const Row& list, double noise) {
    std::optional<Repetition> found;
    for (const bool as_gaps : {false, true}) {
        Row nodes{Entry()};
        for (const Entry& entry : trimmed(list, true))
            nodes.push_back(as_gaps ? entry.plus(nodes.back().value()) : entry);
        Row model;
        for (int j = 0; j < length(nodes); ++j) model.emplace_back().x = draft.node(j);
        const auto is_equal =
            length(nodes) >= length(draft.nodes) ? compare(nodes, model, 100 * noise) : std::nullopt;
        if (!is_equal || (!*is_equal && (found || nodes.size() < 4))) continue;
        while (length(nodes) > length(draft.nodes) &&
               is_near(nodes.back().x, nodes[nodes.size() - 2].x + 1, 1e-13))
            nodes.pop_back();
        found = {draft, Field::nodes, *is_equal, any_written(draft.nodes)};
        found->draft.nodes = std::move(nodes);
    }
    return found;
}

}  // namespace

std::optional<Repetition> repeats_norm(const Draft& draft, const Weights& weights, double noise) {
    const auto flattened = [](const Row& diagonal, const Rows& full) {
        Row entries = diagonal;
        for (const Row& row : full) entries.insert(entries.end(), row.begin(), row.end());
        return entries;
    };
    Row model = flattened(draft.kind == Kind::rule ? draft.weights : draft.diagonal_norm, draft.full_norm);
    Row written = flattened(weights.diagonal, weights.full);
    const bool was_written = any_written(model);
    for (Row* shorter : {&model, &written}) {
        if (weights.full.empty() && draft.full_norm.empty())
            shorter->resize(std::max(model.size(), written.size()), Entry(Number{1}));
    }
    const auto is_equal = compare(written, model, was_written ? noise : 100 * noise);
    if (!is_equal || (weights.rescaled && !*is_equal)) return std::nullopt;
    Repetition repetition{draft, Field::norm, *is_equal, was_written};
    repetition.draft.set_norm(weights);
    repetition.draft.right = weights.right;
    if (draft.kind == Kind::rule)
        repetition.draft.weights = std::exchange(repetition.draft.diagonal_norm, {});
    return repetition;
}

std::optional<Repetition> repeats_list(const Draft& draft, const Row& list, double noise) {
    const Row written = trimmed(list, true);
    if (written.empty()) return std::nullopt;
    std::optional<Repetition> best =
        draft.nodes.size() > 1 ? repeats_nodes(draft, list, noise) : std::nullopt;
    for (const auto& [field, first, last] : parts_of(draft)) {
        if (length(written) != last - first) continue;
        const Row& whole = field == Field::interior ? draft.interior : draft.boundary_derivative;
        const Row model(whole.begin() + first, whole.begin() + last);
        for (const Row& turned : {written, reversed(written)}) {
            // The numerators alone are a copy too, if they are all right.
            const Rational ratio = tidied(model[0].value() / turned[0].value(), noise);
            for (const Rational& factor : {Rational(1), Rational(-1), ratio}) {
                const Row copy = times(turned, factor);
                const auto is_equal = compare(copy, model, noise);
                if (!is_equal || (best && best->is_equal) ||
                    (abs(factor) != 1 && (!*is_equal || copy.size() < 3)))
                    continue;
                best = {draft, field, *is_equal, any_written(model)};
                Row& target =
                    field == Field::interior ? best->draft.interior : best->draft.boundary_derivative;
                const bool is_half =
                    field == Field::interior && draft.kind != Kind::upwind && last - first < length(whole);
                for (int k = first; k < last; ++k) {
                    if (is_half)
                        target[length(whole) - 1 - k] =
                            copy[k - first].times(exact::describe(draft.kind).parity());
                    target[k] = copy[k - first];
                }
            }
        }
    }
    return best;
}

bool nearly_repeats(const Draft& draft, const Row& list, double noise) {
    const Row written = trimmed(list, true);
    Rows models = draft.boundary_derivatives;
    models.push_back(draft.boundary_derivative);
    models.push_back(trimmed(draft.interior, true));
    int fewest = 2;
    for (const Row& model : models) {
        // The entry that is wrong may be a 0 at one end.
        if (model.size() < 3 || written.size() > model.size() || written.size() + 1 < model.size()) continue;
        for (const Row& turned : {written, reversed(written)}) {
            for (const Row& expected : {model, reversed(model)}) {
                std::vector<double> factors{1, -1};
                // Of a longer list, any multiple counts.
                if (written.size() > 3) factors = {expected[0].x / turned[0].x};
                for (const double factor : factors) {
                    Tally same;
                    for (int k = 0; k < length(model); ++k)
                        same.count(is_near(factor * x_at(turned, k), expected[k].x, noise));
                    fewest = std::min(fewest, same.misses());
                }
            }
        }
    }
    return fewest == 1;
}

bool holds_number(const Draft& draft, double x) {
    bool found = false;
    exact::for_each_entry(draft, [&](const exact::Place& /*place*/, const Entry& entry) {
        found = found || is_near(std::abs(entry.x), std::abs(x), draft.noise) ||
                is_near(std::abs(entry.x * x), 1, draft.noise);
    });
    return found;
}

}  // namespace byparts::audit
