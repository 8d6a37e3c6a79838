// Conditions, in words.
#pragma once

#include <set>
#include <tuple>

#include "byparts/verifier/check/conditions.hpp"

namespace byparts::exact {

std::string law_name(const Table& table, Law law);

Failure describe(const Table& table, const Condition<Rational>& condition);

template <class Number>
Failure describe(const Table& table, const Condition<Number>& c) {
    return describe(
        table, Condition<Rational>{c.law, c.field, c.row, c.column, c.degree, c.implied, centre(c.residual)});
}

/// Conditions with the same key test one row, or one list, on rising degrees.
template <class Number>
std::tuple<Law, Field, int, int> group_key(const Condition<Number>& c) {
    if (c.law == Law::norm_compatibility) return {c.law, c.field, -1, -1};
    return {c.law, c.field, c.row, c.column};
}

/// The conditions that cannot be 0; of each group, only the lowest degree.
template <class Number>
std::vector<Failure> failures_among(const Table& table, const std::vector<Condition<Number>>& list) {
    std::vector<Failure> failures;
    std::set<std::tuple<Law, Field, int, int>> failed;
    for (const Condition<Number>& condition : list) {
        if (!can_vanish(condition.residual) && failed.insert(group_key(condition)).second) {
            failures.push_back(describe(table, condition));
        }
    }
    return failures;
}

Failure plain_failure(std::string condition, std::string detail);
Failure norm_bound_failure(const NormBound& claim);

}  // namespace byparts::exact
