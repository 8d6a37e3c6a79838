#include "byparts/audit/documents.hpp"

#include "byparts/audit/assembly.hpp"
#include "byparts/audit/recovery.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

using exact::Place;

/// The site whose value this is, but for its sign; -1 if there is none.
int exact_site(const Number& number, const Rational& value, const std::vector<Site>& sites) {
    if (number.site >= 0 && abs(sites[number.site].value) == abs(value)) return number.site;
    const auto* const found = std::find_if(number.sources.begin(), number.sources.end(), [&](int site) {
        return site >= 0 && abs(sites[site].value) == abs(value);
    });
    return found == number.sources.end() ? -1 : *found;
}

int count_as_written(const Rows& rows, const std::vector<Site>& sites) {
    int count = 0;
    for (const Row& row : rows) {
        for (const Entry& entry : row)
            count += entry.x != 0 && exact_site(entry.number, entry.value(), sites) >= 0 ? 1 : 0;
    }
    return count;
}

Rows times_norm(const Draft& draft, bool minus) {
    const Rows& rows = minus ? draft.minus_rows : draft.rows;
    Rows product(rows.empty() ? 0 : std::max(length(rows), draft.norm_size()));
    for (int i = 0; i < length(product); ++i) {
        product[i] = times(row_of(draft, minus, i), draft.exact_weight(i, i));
        for (int k = 0; i < length(draft.full_norm) && k < length(draft.full_norm); ++k) {
            const Row other = k == i ? Row() : row_of(draft, minus, k);
            product[i].resize(std::max(product[i].size(), other.size()));
            for (int j = 0; j < length(other); ++j)
                product[i][j] = product[i][j].plus(draft.full_norm[i][k].value() * other[j].value());
        }
    }
    return product;
}

/// A program that computes D from Q is judged on Q, since the tolerance applies to what is written.
void restore_written_form(Draft& draft, const std::vector<Site>& sites) {
    if (!exact::is_operator(draft.kind) || !exact::describe(draft.kind).is_plain() ||
        draft.form != Form::derivative || draft.norm_piece < 0)
        return;
    Rows plus = times_norm(draft, false);
    Rows minus = times_norm(draft, true);
    if (count_as_written(plus, sites) + count_as_written(minus, sites) <=
        count_as_written(draft.rows, sites) + count_as_written(draft.minus_rows, sites))
        return;
    draft.rows = std::move(plus);
    draft.minus_rows = std::move(minus);
    draft.form = Form::product;
}

bool any_entry(const Draft& draft, Field field, bool (*test)(const Entry&)) {
    const auto rows = rows_of(draft, field);
    return std::any_of(rows.begin(), rows.end(),
                       [&](const Row& row) { return std::any_of(row.begin(), row.end(), test); });
}

}  // namespace

Proposal proposal_of(Draft draft, const std::vector<Site>& sites) {
    restore_written_form(draft, sites);
    if (draft.rows.empty() && !draft.minus_rows.empty()) draft.rows = recover_plus_rows(draft);
    Proposal proposal;
    proposal.document.table = values_of(draft);
    proposal.document.inverse_norm = draft.inverse_norm;
    exact::for_each_entry(draft, [&](const Place& place, const Entry& entry) {
        const bool is_inverted = draft.inverse_norm &&
                                 (place.field == Field::norm || place.field == Field::weights) &&
                                 place.column < 0;
        const Rational value = is_inverted ? 1 / entry.value() : entry.value();
        // What is solved from decimals inherits their errors, enlarged.
        if (entry.solved && draft.noise > least_noise)
            proposal.document.spellings[place] = {.summands = 100, .decimal = true};
        if (entry.solved) proposal.solved.insert(place);
        proposal.has_roots = proposal.has_roots || entry.number.rounded;
        if (!entry.is_written()) return;
        const int own = exact_site(entry.number, value, sites);
        const Site& site = sites[own >= 0 ? own : entry.number.site];
        const Rational factor = site.value == 0 ? 1 : value / site.value;
        // Of several written numbers that make an entry, it is not known which to mend.
        proposal.origins[place] = {own >= 0 ? own : entry.number.site,
                                   own < 0 && entry.number.sources[1] >= 0 ? 0 : factor};
        exact::Spelling& spelling = proposal.document.spellings[place];
        spelling.precision = site.precision;
        spelling.negated = factor == -1;
        if (own >= 0) return;
        if (spelling.precision && factor != 0)
            spelling.precision->places -= exact::decimal_exponent(3 * factor);
        spelling.decimal = std::any_of(entry.number.sources.begin(), entry.number.sources.end(),
                                       [&](int source) { return source >= 0 && sites[source].precision; });
        if (spelling.decimal && draft.noise > 1e-8) spelling.summands = 10;
    });
    return proposal;
}

std::vector<std::string> describe_reading(const Draft& draft) {
    std::vector<std::string> lines;
    const auto is_solved = [](const Entry& entry) { return entry.solved; };
    const auto is_written = [](const Entry& entry) { return entry.is_written(); };
    for (const auto& [field, how] : draft.how) {
        if (!how.empty())
            lines.push_back(field == Field::interior ? "no interior stencil is written; it is " + how : how);
    }
    if (draft.inverse_norm) lines.emplace_back("the norm is written as its inverse");
    if (any_entry(draft, Field::norm, is_solved) && !any_entry(draft, Field::norm, is_written))
        lines.emplace_back("no norm is written; it was solved for from the rows");
    if (any_entry(draft, Field::nodes, is_solved))
        lines.emplace_back("the nodes are uneven and not written; they were solved for from D x = 1");
    if (any_entry(draft, Field::boundary_derivative, is_solved))
        lines.emplace_back("no boundary derivative is written; it was solved for from the symmetry of M");
    if (any_entry(draft, Field::dual_boundary, is_solved))
        lines.emplace_back(
            "no stencil for the value at the boundary is written; it was solved for from the first row");
    if (draft.kind == Kind::upwind && (draft.rows.empty() || draft.minus_rows.empty()))
        lines.emplace_back("one operator of the pair was read, and the other follows from it");
    return lines;
}

}  // namespace byparts::audit
