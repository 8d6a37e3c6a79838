#include "byparts/verifier/diagnose/refutation.hpp"

#include "byparts/verifier/diagnose/nearest_point.hpp"

namespace byparts::exact {

Claim affordable(const Table& table, const Claim& claim) {
    constexpr int most_terms = 300'000;  // entries times degrees
    const int degrees = std::clamp(most_terms / (length(places(table)) + 1), 6, 128);
    // The conditions on a norm depend on its interior stencil, so the order of that stays.
    if (!describe(table.kind).has(Field::weights))
        return {claim.order, std::min(claim.boundary_order, degrees)};
    return {std::min(claim.order, degrees), claim.boundary_order};
}

bool is_affordable(const Table& table, const Claim& claim) {
    const Claim lowered = affordable(table, claim);
    return lowered.order == claim.order && lowered.boundary_order == claim.boundary_order;
}

Judge affordable_judge(Table table, const Claim& claim, const Tolerance& tolerance) {
    // A certificate holds for its own orders only.
    if (!is_affordable(table, claim)) table.certificate.reset();
    return {table, affordable(table, claim), tolerance};
}

Table without_side_claims(Table table) {
    table.certificate.reset();
    table.norm_bound.reset();
    table.further.borrowing.reset();
    table.further.contractive = false;
    return table;
}

JointRefutation refute_jointly(const Judge& judge) {
    const auto nearest =
        nearest_point(LinearModel(judge.enclosed_identities(), length(judge.neighbourhood().variables)));
    if (!nearest) return {};
    return {judge.refute({nearest->multipliers}), nearest->size * judge.tolerance.size()};
}

bool identities_refuted(const Table& table, const Claim& claim, const Tolerance& tolerance) {
    const Judge judge = affordable_judge(without_side_claims(table), claim, tolerance);
    return judge.refute({}).verdict == Verdict::refuted ||
           refute_jointly(judge).ruling.verdict == Verdict::refuted;
}

}  // namespace byparts::exact
