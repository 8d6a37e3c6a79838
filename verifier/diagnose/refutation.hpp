// Searches for a proof that no table within the tolerance meets a claim.
#pragma once

#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {

/// The claim, lowered for a very large table so that the searches stay quick. What refutes it refutes the
/// claim.
Claim affordable(const Table& table, const Claim& claim);

/// Whether the searches can take the whole claim.
bool is_affordable(const Table& table, const Claim& claim);

/// A judge of the affordable claim.
Judge affordable_judge(Table table, const Claim& claim, const Tolerance& tolerance);

/// For the searches that concern a table's identities alone.
Table without_side_claims(Table table);

struct JointRefutation {
    Ruling ruling;
    /// The change of the entries that would explain the residuals, to first order.
    std::optional<Rational> change;
};

/// By a combination of the identities.
JointRefutation refute_jointly(const Judge& judge);

/// Whether an identity, or a combination of them, is out of reach of the tolerance.
bool identities_refuted(const Table& table, const Claim& claim, const Tolerance& tolerance);

}  // namespace byparts::exact
