#pragma once

#include "byparts/verifier/diagnose/exact_family.hpp"

namespace byparts::exact {

/// With a full norm, the zeros of D = H^-1 Q are not linear conditions on H and Q. This looks for a rational
/// member of the family, near `goal`, whose D keeps the zeros of `written`: by Newton's method to 240 digits,
/// and continued fractions. Empty if there are no such zeros to keep, or the solution is not rational.
std::optional<Table> member_with_zeros(const ExactFamily& family, const Table& goal, const Table& written);

}  // namespace byparts::exact
