// Certificates that no rule, norm or operator exists.
#pragma once

#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// Empty when the table's certificate proves its problem unsolvable, at the table's nodes and the claimed
/// orders.
std::optional<Failure> check_impossibility(const Table& table, const Claim& claim);

/// Empty when, besides, the table solves that problem (its pins and signs, within `tolerance`) one node
/// wider.
std::optional<Failure> check_narrowest(const Table& table, const Claim& claim, const Rational& tolerance);

/// What a valid certificate proves, in full.
std::string impossibility_statement(const Certificate& certificate, const Claim& claim);

}  // namespace byparts::exact
