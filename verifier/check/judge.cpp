#include "byparts/verifier/check/judge.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/certificate.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

/// A witness may change the numbers, and nothing else.
bool says_the_same(const Table& a, const Table& b) {
    const auto shape = [](const Table& t) {
        std::vector<int> sizes{t.width(), shell_size(column_count(t.blocks))};
        for_each_array(t, [&](Field field, const auto& array) {
            // A stencil at the boundary may grow, as each row may.
            const FieldDescription* about = describe(t.kind).find(field);
            const bool may_grow = about != nullptr && about->layout == FieldLayout::boundary_stencil;
            sizes.push_back(may_grow ? std::min(length(array), 1) : length(array));
        });
        return std::tuple(t.kind, t.form, t.forms, sizes);
    };
    return shape(a) == shape(b) && a.certificate == b.certificate && a.norm_bound == b.norm_bound &&
           a.further == b.further;
}

void record(Ruling& ruling, std::optional<Failure> failure, std::string statement) {
    if (failure) ruling.failures.push_back(std::move(*failure));
    if (!failure) ruling.proved.push_back(std::move(statement));
}

bool meets_norm_bound(const Witness& witness) {
    RationalMatrix a = bound_matrix(witness.table);
    return dominates_square(a, witness.cholesky_factor) ||
           !violating_direction(std::move(a), /*strict=*/false);
}

/// The least grid from `smallest` on where an inequality holds with these two ends. Empty if that is not
/// proved.
std::optional<int> least_grid(const Inequality<Rational>& left, const Inequality<Rational>& right,
                              const Witness& help, int smallest) {
    for (const Splitting& splitting : help.splittings(left.matrix)) {
        const auto depth = splitting_depth(left.matrix, splitting);
        if (depth && &left == &right)
            return semidefinite_from(left.matrix, left.matrix, 2 * *depth, smallest);
        for (const Splitting& other : depth ? help.splittings(right.matrix) : std::vector<Splitting>()) {
            if (const auto second =
                    other.block == splitting.block ? splitting_depth(right.matrix, other) : std::nullopt)
                return semidefinite_from(left.matrix, right.matrix, *depth + *second, smallest);
        }
    }
    return std::nullopt;
}

Failure inequality_failure(const Table& table, std::string_view violation, std::optional<int> block) {
    if (!block)
        return {.condition = "semidefiniteness", .detail = fmt::format("{} on every large grid", violation)};
    const std::string name = *block < 0 ? field_name(table, Field::interior_block)
                                        : fmt::format("{}[{}]", field_name(table, Field::blocks), *block);
    return {.condition = "semidefiniteness", .detail = fmt::format("{} {}", name, violation)};
}

/// Every condition on the witness itself. The verdict is left open.
Ruling examine(const Witness& witness, const Claim& claim) {
    const Table& table = witness.table;
    const Check<Rational> c = exact_check(table, claim);
    const Identities<Rational> identities = c.identities();
    Ruling ruling{.failures = failures_among(table, identities), .proved = laws_among(identities)};
    for (const auto& [field, norm] : c.definite_norms)
        record(ruling, check_definite(norm) ? std::optional(norm_failure(table, field)) : std::nullopt,
               "positive definite " + field_name(table, field));
    if (table.certificate)
        record(ruling, check_certificate(c, table), impossibility_statement(*table.certificate, claim));
    if (!ruling.failures.empty()) return ruling;
    if (table.further.singularity && claim.order > 1) return {.unproved = "its irrational conditions"};

    Table claimed = table;
    claimed.order = claim.order;
    ruling.least_nodes = minimum_nodes(claimed);
    for (const Inequality<Rational>& inequality : c.inequalities) {
        if (inequality.block && !is_semidefinite_block(inequality.matrix))
            return {.failures = {inequality_failure(table, inequality.violation, inequality.block)},
                    .unproved = std::string(inequality.statement)};
        const auto least = inequality.block ? ruling.least_nodes
                                            : least_grid(inequality, inequality, witness, ruling.least_nodes);
        if (!least) return {.unproved = std::string(inequality.statement)};
        ruling.least_nodes = *least;
        if (std::find(ruling.proved.begin(), ruling.proved.end(), inequality.statement) ==
            ruling.proved.end())
            ruling.proved.emplace_back(inequality.statement);
    }
    if (const auto& bound = table.norm_bound) {
        if (bound->nodes < ruling.least_nodes) return {.unproved = "the bound on the operator norm"};
        record(
            ruling, meets_norm_bound(witness) ? std::nullopt : std::optional(bound_failure(*bound)),
            fmt::format("operator norm at most {} on {} nodes", to_decimal(bound->bound, 12), bound->nodes));
    }
    return ruling;
}

}  // namespace

Check<Rational> exact_check(const Table& table, const Claim& claim) {
    Check<Rational> c(TableFields<Rational>(table), claim);
    solves_certified_problem(c, table);
    return c;
}

Ruling Judge::certify(const Witness& witness) const {
    if (!says_the_same(table, witness.table)) return {};
    const auto [distance, within] =
        &witness.table == &table ? Tolerance::Distance{} : tolerance.distance(table, witness.table);
    if (!within) return {};
    try {
        validate(witness.table);
    } catch (const InputError&) {
        return {};
    }
    Ruling ruling = examine(witness, claim);
    ruling.distance = distance;
    if (!ruling.failures.empty()) {
        ruling.verdict = tolerance.size() == 0 ? Verdict::refuted : Verdict::consistent;
    } else if (ruling.unproved.empty()) {
        ruling.verdict = distance == 0 ? Verdict::exact : Verdict::rounded;
    }
    return ruling;
}

Ruling Judge::certify_box(const Box& box) const {
    if (!says_the_same(table, box.centre) || box.variables.empty()) return {};
    // A written number depends on one entry, or on the difference of two.
    Tolerance::Distance distance;
    for (const std::vector<Place>& variable : box.variables) {
        for (const int reach : {-2, 2}) {
            Table face = box.centre;
            for (const Place& place : variable) entry(face, place) += reach * box.radius;
            const Tolerance::Distance next = tolerance.distance(table, face);
            distance = {std::max(distance.largest, next.largest), distance.within && next.within};
        }
    }
    auto proved = distance.within ? prove_solution_in(box, claim) : std::nullopt;
    if (!proved) return {};
    Table claimed = box.centre;
    claimed.order = claim.order;
    return {.verdict = Verdict::rounded,
            .proved = std::move(*proved),
            .least_nodes = minimum_nodes(claimed),
            .distance = distance.largest};
}

const Neighbourhood& Judge::neighbourhood() const {
    if (!neighbourhood_)
        neighbourhood_.emplace(table, claim,
                               [this](const Place& place) { return tolerance.radius(table, place); });
    return *neighbourhood_;
}

const Identities<Enclosure>& Judge::enclosed_identities() const {
    if (!enclosed_) enclosed_ = neighbourhood().check.identities();
    return *enclosed_;
}

Ruling Judge::refute(const Counterwitness& counterwitness) const {
    const Check<Enclosure>& c = neighbourhood().check;
    const Identities<Enclosure>& identities = enclosed_identities();
    Ruling ruling{.failures = failures_among(table, identities)};
    Enclosure combination;
    for (int k = 0; k < length(identities); ++k)
        combination.add(at(counterwitness.multipliers, k), identities[k].residual);
    if (ruling.failures.empty() && !can_vanish(combination))
        ruling.failures = heaviest_terms(table, identities, counterwitness.multipliers);

    const auto fails_on = [&](const RationalMatrix& vectors, const auto& is_too_low, const Failure& failure) {
        if (std::any_of(vectors.begin(), vectors.end(), is_too_low)) ruling.failures.push_back(failure);
    };
    for (const auto& norm : c.definite_norms) {
        fails_on(
            counterwitness.against_norm,
            [&](const RationalVector& v) {
                return reach(v) > 0 && highest(quadratic_form(norm.second, v)) <= 0;
            },
            norm_failure(table, norm.first));
    }
    for (int k = 0; k < length(c.inequalities); ++k) {
        const Inequality<Enclosure>& inequality = c.inequalities[k];
        fails_on(
            at(counterwitness.against_inequalities, k),
            [&](const RationalVector& v) { return highest(quadratic_form(inequality.matrix, v)) < 0; },
            inequality_failure(table, inequality.violation, inequality.block));
    }
    if (const auto& bound = table.norm_bound) {
        fails_on(
            counterwitness.against_bound,
            [&](const RationalVector& v) { return highest(bound_form(c.table, *bound, v)) < 0; },
            bound_failure(*bound));
    }
    if (auto failure =
            table.certificate && ruling.failures.empty() ? check_certificate(c, table) : std::nullopt)
        ruling.failures.push_back(*failure);
    if (!ruling.failures.empty()) ruling.verdict = Verdict::refuted;
    return ruling;
}

std::optional<int> join_ends(const Witness& both, const Claim& left_claim, const Claim& right_claim) {
    const Table& left = both.table;
    const Table& right = left.right.at(0);
    if (left.interior != right.interior || left.interior_block != right.interior_block ||
        left.compatible_interior != right.compatible_interior)
        return std::nullopt;
    const auto on_half_line = [](const Table& end, const Claim& claim) {
        std::vector<Inequality<Rational>> all = exact_check(end, claim).inequalities;
        std::erase_if(all,
                      [](const Inequality<Rational>& inequality) { return inequality.block.has_value(); });
        return all;
    };
    const auto first = on_half_line(left, left_claim);
    const auto second = on_half_line(right, right_claim);
    std::optional<int> least =
        first.size() == second.size() ? std::optional(minimum_nodes(left)) : std::nullopt;
    for (std::size_t k = 0; k < first.size() && least; ++k)
        least = first[k].statement == second[k].statement ? least_grid(first[k], second[k], both, *least)
                                                          : std::nullopt;
    return least;
}

void require_whole_document(const Document& document, Report& report) {
    report.unchecked = document.unchecked;
    if (report.verdict != Verdict::exact && report.verdict != Verdict::rounded) return;
    const auto& [least_nodes, quadrature_order, error_constant, stated_norm] = document.statements;
    if (least_nodes && report.grid_sizes && *least_nodes < report.grid_sizes->least)
        report.unchecked.push_back({0, "least_nodes",
                                    fmt::format("is {}, but the proof holds from {} nodes on", *least_nodes,
                                                report.grid_sizes->least)});
    if (quadrature_order > report.quadrature_order)
        report.unchecked.push_back({0, "quadrature_order",
                                    fmt::format("is {}, but only {} is proved", *quadrature_order,
                                                report.quadrature_order.value_or(0))});
    // The constant of a rounded table is not that of its neighbour.
    if (error_constant && report.verdict == Verdict::exact && quadrature_order == report.quadrature_order &&
        to_double(*error_constant) != to_double(*report.error_constant))
        report.unchecked.push_back(
            {0, "error_constant",
             fmt::format("is not the table's, {}", to_decimal(*report.error_constant, 17))});
    if (const auto norm =
            stated_norm ? operator_norm(document.table, measuring_nodes(document.table)) : std::nullopt;
        stated_norm && !(norm && *norm <= (1 + 1e-9) * to_double(*stated_norm)))
        report.unchecked.push_back(
            {0, "operator_norm", fmt::format("is less than the table's, {:.6g}", norm.value_or(NAN))});
    if (!report.unchecked.empty()) report.verdict = Verdict::consistent;
}

}  // namespace byparts::exact
