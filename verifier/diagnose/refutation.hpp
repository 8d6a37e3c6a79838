// Searches for a proof that no table within the tolerance meets a claim.
#pragma once

#include "byparts/verifier/diagnose/tolerance.hpp"

namespace byparts::exact {

/// The claim, lowered for a very large table so that the searches stay quick. What refutes it refutes the
/// claim.
Claim affordable(const Table& table, const Claim& claim);

/// The identities that are, each by itself, out of reach of the tolerance.
std::vector<Failure> refute_singly(const Table& table, const Claim& claim, const Tolerance& tolerance);

struct JointRefutation {
    /// Those that weigh most in a combination that is out of reach, if one was found.
    std::vector<Failure> failures;
    /// The change of the entries that would explain the residuals, to first order.
    std::optional<Rational> change;
};

JointRefutation refute_jointly(const Table& table, const Claim& claim, const Tolerance& tolerance);

/// Whether either search succeeds.
bool identities_refuted(const Table& table, const Claim& claim, const Tolerance& tolerance);

/// Whether the searches for the nearest table can take the whole claim.
bool within_search_limit(const Table& table, const Claim& claim);

}  // namespace byparts::exact
