// Conditions, in words.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// The identities that cannot be 0; of each row or list, only the lowest degree.
template <class Number>
std::vector<Failure> failures_among(const Table& table, const Identities<Number>& identities);

/// The identities that weigh most in a combination.
std::vector<Failure> heaviest_terms(const Table& table, const Identities<Enclosure>& identities,
                                    const RationalVector& multipliers);

std::vector<std::string> laws_among(const Identities<Rational>& identities);

Failure norm_failure(const Table& table, Field field);
Failure bound_failure(const NormBound& claim);

}  // namespace byparts::exact
