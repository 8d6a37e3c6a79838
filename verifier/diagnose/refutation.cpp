#include "byparts/verifier/diagnose/refutation.hpp"

#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/diagnose/linear_model.hpp"

namespace byparts::exact {

Claim affordable(const Table& table, const Claim& claim) {
    constexpr int most_terms = 100'000;  // entries times degrees
    const int degrees = std::clamp(most_terms / length(places(table)), 6, 128);
    if (table.kind == Kind::rule) return {std::min(claim.order, degrees), 0};
    // A norm's conditions depend on its own interior stencil, so its order stays.
    return {claim.order, std::min(claim.boundary_order, degrees)};
}

bool within_search_limit(const Table& table, const Claim& claim) {
    const Claim lowered = affordable(table, claim);
    if (lowered.order != claim.order || lowered.boundary_order != claim.boundary_order) return false;
    if (!is_operator(table.kind)) return true;
    const int width = table.width();
    const int sides = table.minus_rows.empty() ? 1 : 2;
    return sides * width * (claim.boundary_order + 1 + (width + 1) / 2) <= most_dense_conditions * 7 / 8;
}

std::vector<Failure> refute_singly(const Table& table, const Claim& claim, const Tolerance& tolerance) {
    return failures_among(table, conditions(tolerance.around(table).tables(), affordable(table, claim)));
}

JointRefutation refute_jointly(const Table& table, const Claim& claim, const Tolerance& tolerance) {
    constexpr int most_named = 4;
    const Neighbourhood around = tolerance.around(table);
    const std::vector<Condition<Enclosure>> list = conditions(around.tables(), affordable(table, claim));
    const auto nearest = nearest_point(LinearModel(list, length(around.variables())));
    if (!nearest) return {};
    JointRefutation result{{}, nearest->size * tolerance.size()};
    if (!refuted_by(list, nearest->multipliers)) return result;

    std::vector<std::pair<Rational, int>> shares;
    for (int k = 0; k < length(list); ++k) {
        const Rational share = abs(nearest->multipliers[k] * list[k].residual.value);
        if (share != 0) shares.emplace_back(share, k);
    }
    std::sort(shares.rbegin(), shares.rend());
    for (int k = 0; k < std::min(length(shares), most_named); ++k)
        result.failures.push_back(describe(table, list[shares[k].second]));
    return result;
}

bool identities_refuted(const Table& table, const Claim& claim, const Tolerance& tolerance) {
    return !refute_singly(table, claim, tolerance).empty() ||
           !refute_jointly(table, claim, tolerance).failures.empty();
}

}  // namespace byparts::exact
