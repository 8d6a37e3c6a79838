#pragma once

#include "byparts/verifier/check/tolerance.hpp"

namespace byparts::exact {

/// The table's claim. An order that it leaves out is measured, at the precision to which the table is
/// printed; where the table is too faulty for that, it is the order that most of it has. `notes` says which.
Claim complete_claim(const Tolerance& tolerance, std::vector<std::string>& notes);

/// The table's further claims, with the orders that its boundary derivative and its compatible derivative
/// seem to have. An exact neighbour should keep those.
FurtherClaims measured_claims(const Tolerance& tolerance, const Claim& claim);

/// What the entries are probably good to: the tolerance, or a thousand units in the last place if that is
/// less. It is 0 for a table whose decimals, if any, are too short to be roundings.
Rational likely_noise(const Tolerance& tolerance);

}  // namespace byparts::exact
