// Members of an exact family near a table that is not exact.
#pragma once

#include "byparts/verifier/check/tolerance.hpp"
#include "byparts/verifier/diagnose/exact_family.hpp"

namespace byparts::exact {

/// Its parameters are short decimals, each of which moves it by about `error`.
Table member_near(const ExactFamily& family, const Table& aim, const Rational& error);

/// Rounded in several ways, the closest first. The aim lies `distance` from the written table, whose last
/// place is worth `last_place`.
std::vector<Table> members_near(const ExactFamily& family, const Table& aim, const Rational& distance,
                                const Rational& last_place, const Tolerance& tolerance);

}  // namespace byparts::exact
