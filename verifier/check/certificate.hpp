// Certificates that no rule, norm or operator exists.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// Adds the identities by which a table with `narrower_impossible` solves that problem: its pins, and its
/// stencil.
template <class Number>
void solves_certified_problem(Check<Number>& c, const Table& table);

/// What is wrong with the table's certificate, for all of the numbers in `c`. For exact numbers, nothing
/// means that it proves its problem unsolvable; and, unless the table is an impossibility, that the table is
/// of that problem's kind and one node wider.
template <class Number>
std::optional<Failure> check_certificate(const Check<Number>& c, const Table& table);

/// What a valid certificate proves, in full.
std::string impossibility_statement(const Certificate& certificate, const Claim& claim);

}  // namespace byparts::exact
