#include "byparts/verifier/check/exact_check.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/definiteness.hpp"
#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/check/impossibility.hpp"

namespace byparts::exact {
namespace {

void record(Findings& findings, std::optional<Failure> failure, std::string statement) {
    if (failure) {
        findings.failures.push_back(std::move(*failure));
    } else {
        findings.proved.push_back(std::move(statement));
    }
}

std::optional<Failure> check_norm_bound(const Table& table, const Hints& hints) {
    const int nodes = table.norm_bound->nodes;
    if (nodes < minimum_nodes(table))
        fail("\"max_radius\" is for {} nodes, but the operator needs {}", nodes, minimum_nodes(table));
    RationalMatrix a = bound_matrix(table);
    if (hints.bound_factor && dominates_square(a, *hints.bound_factor)) return std::nullopt;
    if (!violating_direction(std::move(a), /*strict=*/false)) return std::nullopt;
    return norm_bound_failure(*table.norm_bound);
}

}  // namespace

Findings check_exact(const Table& table, const Claim& claim, const Hints& hints) {
    Findings findings;
    const std::vector<Condition<Rational>> identities = conditions(table, claim);
    findings.failures = failures_among(table, identities);
    std::set<Law> laws;
    for (const Condition<Rational>& identity : identities) laws.insert(identity.law);
    for (const Law law : laws) findings.proved.push_back(law_name(table, law));

    if (table.kind != Kind::rule) record(findings, check_norm_definite(table), "positive definite norm");
    if (table.certificate) {
        record(findings, check_narrowest(table, claim, 0),
               impossibility_statement(*table.certificate, claim));
    }
    if (!findings.failures.empty()) return findings;

    Table claimed = table;
    claimed.order = claim.order;
    findings.grid_sizes.least = minimum_nodes(claimed);
    if (table.kind == Kind::upwind || table.kind == Kind::second_derivative) {
        const auto sizes = prove_semidefinite(table, hints.interior_block);
        findings.undecided = !sizes;
        findings.grid_sizes = sizes.value_or(GridSizes{});
        findings.proved.emplace_back(table.kind == Kind::upwind ? "H (D_plus - D_minus) negative semidefinite"
                                                                : "M positive semidefinite");
    }
    if (table.norm_bound) {
        record(findings, check_norm_bound(table, hints),
               fmt::format("operator norm at most {} on {} nodes", to_decimal(table.norm_bound->bound, 12),
                           table.norm_bound->nodes));
    }
    return findings;
}

}  // namespace byparts::exact
