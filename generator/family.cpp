#include "byparts/generator/family.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/generator/irrational/rules.hpp"
#include "byparts/generator/operators/derivation.hpp"
#include "byparts/generator/positive_range.hpp"

namespace byparts::exact {
namespace {

/// The last free weights are the parameters. Raising one lowers the others by their Lagrange polynomials
/// there.
std::optional<Family> weight_family(const Posed& posed, int width) {
    if (width > limits::weight_family_width)
        fail("width {} is past the limit of {} for a family of weights", width, limits::weight_family_width);
    const WeightProblem weights = weight_problem(posed).with_sign(Sign::any);
    if (weights.obstacle(width)) return std::nullopt;
    const std::vector<int> free = weights.free_indices(width);
    const MomentSystem whole = weights.system(width);
    const int solved = std::min(length(whole.moments), length(free));
    MomentSystem square{{whole.nodes.begin(), whole.nodes.begin() + solved},
                        {whole.moments.begin(), whole.moments.begin() + solved}};

    const bool rule = posed.problem.kind == Kind::rule;
    Family family{posed.blank};
    for (int v = 0; v < width; ++v)
        family.entries.push_back({{rule ? Field::weights : Field::norm, v, rule ? -1 : v}});
    RationalVector corrections = interpolatory_weights(square);
    for (int k = solved; k < length(free); ++k) {
        square.moments = power_sums({-1}, {whole.nodes[k]}, solved);
        RationalVector direction = interpolatory_weights(square);
        direction.resize(k);
        direction.emplace_back(1);
        add_multiple(corrections, -1, direction);
        for (int j = 0; j <= k; ++j) {
            if (direction[j] != 0) family.entries[free[j]].terms.emplace_back(k - solved, direction[j]);
        }
        family.parameters.push_back(family.entries[free[k]].place);
    }
    const RationalVector constants = weights.weights(width, corrections);
    for (int v = 0; v < width; ++v) family.entries[v].constant = constants[v];
    (rule ? family.origin.weights : family.origin.diagonal_norm) = constants;
    return family;
}

std::optional<Family> closure_family(const Posed& posed, int width) {
    least_operator_width(posed);
    closure_width_limit(posed, width);
    const ClosureSystem system(posed, width);
    const auto solutions = system.solve();
    if (!solutions) return std::nullopt;
    Family family{system.table(solutions->origin)};
    std::vector<const RationalVector*> directions;
    for (const Field field : {Field::norm, Field::rows}) {
        if (field == Field::rows && posed.problem.kind == Kind::norm) break;
        for (std::size_t k = 0; k < solutions->free.size(); ++k) {
            if (system.unknowns()[solutions->free[k]].field != field) continue;
            family.parameters.push_back(system.unknowns()[solutions->free[k]]);
            directions.push_back(&solutions->directions[k]);
        }
        for (int i = 0; i < width; ++i) {
            const int end =
                field == Field::norm && posed.problem.shape == NormShape::diagonal ? i + 1 : width;
            for (int j = field == Field::rows ? i + 1 : i; j < end; ++j) {
                const AffineForm form = system.entry_form({field, i, j});
                FamilyEntry& entry = family.entries.emplace_back(
                    FamilyEntry{{field, i, j}, form.constant + form.linear_part(solutions->origin)});
                for (int k = 0; k < length(directions); ++k) {
                    if (Rational slope = form.linear_part(*directions[k]); slope != 0)
                        entry.terms.emplace_back(k, std::move(slope));
                }
            }
        }
    }
    return family;
}

template <class Request, class Build>
FamilyOutcome family_of(const Request& request, const Posed& posed, Build build) {
    std::optional<Family> family = request.width ? build(posed, *request.width) : std::nullopt;
    if (!family) {
        Outcome one = derive(request);
        if (one.status != Status::found) return {std::nullopt, std::move(one)};
        family = build(posed, one.table.width());
    }
    family.value().origin.source += " --family";
    const std::vector<Place>& parameters = family->parameters;
    family->norm_parameters = static_cast<int>(std::count_if(
        parameters.begin(), parameters.end(), [](const Place& p) { return p.field != Field::rows; }));
    if (family->norm_parameters == 1) family->range = positive_range(*family);
    return {std::move(family), {}};
}

}  // namespace

Table Family::member(const RationalVector& values) const {
    Table table = origin;
    for (RationalVector& row : table.rows) row.resize(std::max(length(row), origin.width()));
    for (const auto& [place, constant, terms] : entries) {
        Rational value = constant;
        for (const auto& [parameter, coefficient] : terms) {
            if (!at(values, parameter).is_zero()) value += coefficient * values[parameter];
        }
        if (place.field == Field::norm && table.full_norm.empty()) {
            table.diagonal_norm[place.row] = value;
            continue;
        }
        entry(table, place) = value;
        if (place.column >= 0)
            entry(table, {place.field, place.column, place.row}) =
                place.field == Field::rows ? -value : value;
    }
    return table;
}

FamilyOutcome derive_family(const RuleRequest& request) {
    if (is_irrational(request)) fail("a hybrid or singular rule is irrational, and has no --family");
    return family_of(request, pose(request), weight_family);
}

FamilyOutcome derive_family(const OperatorRequest& request) {
    if (request.max_radius || request.objective == OperatorObjective::radius)
        fail("--family is linear, and takes no bound on the operator norm");
    if (request.free_nodes) fail("--family is linear, so it takes --nodes and not --free-nodes");
    const Posed posed = pose(request);
    // The norm alone settles the width sooner, and refuses a family that is too large at once.
    if (has_closed_form(posed) && !request.norm_only && !request.width) {
        const auto width = weight_problem(posed).narrowest(least_operator_width(posed));
        closure_width_limit(posed, width.value_or(0));
    }
    return family_of(request, posed,
                     has_closed_form(posed) && request.norm_only ? weight_family : closure_family);
}

}  // namespace byparts::exact
