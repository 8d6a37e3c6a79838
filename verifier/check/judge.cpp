#include "byparts/verifier/check/judge.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/certificate.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

/// A witness may change the numbers, and nothing else.
bool says_the_same(const Table& a, const Table& b) {
    const auto shape = [](const Table& t) {
        return std::tuple(t.kind, t.form, t.width(), t.nodes.size(), t.full_norm.size(), t.interior.size(),
                          t.minus_rows.empty());
    };
    return shape(a) == shape(b) && a.certificate == b.certificate && a.norm_bound == b.norm_bound;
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

/// Every condition on the witness itself. The verdict is left open.
Ruling examine(const Witness& witness, const Claim& claim) {
    const Table& table = witness.table;
    const Check<Rational> c = exact_check(table, claim);
    const Identities<Rational> identities = c.identities();
    Ruling ruling{.failures = failures_among(table, identities), .proved = laws_among(identities)};
    if (c.definite_norm) record(ruling, check_definite(*c.definite_norm), "positive definite norm");
    if (table.certificate)
        record(ruling, check_certificate(c, table), impossibility_statement(*table.certificate, claim));
    if (!ruling.failures.empty()) return ruling;

    Table claimed = table;
    claimed.order = claim.order;
    ruling.least_nodes = minimum_nodes(claimed);
    for (const Inequality<Rational>& inequality : c.inequalities) {
        std::optional<int> least;
        for (const Splitting& splitting : witness.splittings(inequality.matrix)) {
            if (!least) least = semidefinite_from(inequality.matrix, splitting, ruling.least_nodes);
        }
        if (!least) return {.unproved = std::string(inequality.statement)};
        ruling.least_nodes = *least;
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
    if (c.definite_norm) {
        fails_on(
            counterwitness.against_norm,
            [&](const RationalVector& v) {
                return reach(v) > 0 && highest(quadratic_form(*c.definite_norm, v)) <= 0;
            },
            norm_failure(table));
    }
    for (const Inequality<Enclosure>& inequality : c.inequalities) {
        fails_on(counterwitness.against_inequalities,
                 [&](const RationalVector& v) { return highest(quadratic_form(inequality.matrix, v)) < 0; },
                 {.condition = "semidefiniteness",
                  .detail = fmt::format("{} on every large grid", inequality.violation)});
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

void require_whole_document(const Document& document, Report& report) {
    report.unchecked = document.unchecked;
    if (report.verdict != Verdict::exact && report.verdict != Verdict::rounded) return;
    const auto& [least_nodes, quadrature_order, error_constant] = document.statements;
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
    if (!report.unchecked.empty()) report.verdict = Verdict::consistent;
}

}  // namespace byparts::exact
