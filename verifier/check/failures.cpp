#include "byparts/verifier/check/failures.hpp"

#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/definiteness.hpp"

namespace byparts::exact {
namespace {

Failure failure_of(const Table& table, const Label& label, const Rational& residual) {
    const auto if_set = [](int index) { return index < 0 ? std::nullopt : std::optional(index); };
    Failure failure{std::string(label.law), field_name(table, label.field), if_set(label.row),
                    if_set(label.column),   if_set(label.degree),           residual};
    if (label.power >= 0)
        failure.detail = fmt::format("on x^{} and x^{}", label.power, label.degree + 1 - label.power);
    if (label.part >= 0 && label.degree < 0) failure.field += fmt::format("[{}]", label.part);
    if (label.part >= 0 && label.degree >= 0) failure.detail = fmt::format("for b of degree {}", label.part);
    return failure;
}

}  // namespace

template <class Number>
std::vector<Failure> failures_among(const Table& table, const Identities<Number>& identities) {
    std::vector<Failure> failures;
    std::set<decltype(Label().key())> failed;
    for (const Identity<Number>& identity : identities) {
        if (!can_vanish(identity.residual) && failed.insert(identity.key()).second)
            failures.push_back(failure_of(table, identity, centre(identity.residual)));
    }
    return failures;
}

template std::vector<Failure> failures_among(const Table&, const Identities<Rational>&);
template std::vector<Failure> failures_among(const Table&, const Identities<Enclosure>&);

std::vector<Failure> heaviest_terms(const Table& table, const Identities<Enclosure>& identities,
                                    const RationalVector& multipliers) {
    constexpr int most_named = 4;
    std::multimap<Rational, int, std::greater<>> by_share;
    for (int k = 0; k < length(identities); ++k)
        by_share.emplace(abs(at(multipliers, k) * identities[k].residual.value), k);
    std::vector<Failure> failures;
    for (const auto& [share, k] : by_share) {
        if (share != 0 && length(failures) < most_named)
            failures.push_back(failure_of(table, identities[k], identities[k].residual.value));
    }
    return failures;
}

std::vector<std::string> laws_among(const Identities<Rational>& identities) {
    std::vector<std::string> laws;
    for (const Identity<Rational>& identity : identities) {
        if (std::find(laws.begin(), laws.end(), identity.law) == laws.end()) laws.emplace_back(identity.law);
    }
    return laws;
}

Failure norm_failure(const Table& table, Field field) {
    Failure failure = check_definite(TableFields<Rational>(table).norm(describe(table.kind).find(field)->to))
                          .value_or(Failure{"positive definite norm"});
    failure.field = field_name(table, field);
    return failure;
}

Failure bound_failure(const NormBound& claim) {
    return {.condition = "operator norm",
            .detail = fmt::format("it is above {} on {} nodes", to_decimal(claim.bound, 12), claim.nodes)};
}

}  // namespace byparts::exact
