// The proof that a box holds a table that meets its conditions, where no fractions do.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// The tables that differ from the centre by at most `radius` in each variable.
struct Box {
    Table centre;
    std::vector<std::vector<Place>> variables;  ///< The entries of one move together. All others are held.
    Rational radius;
    int bits = 0;  ///< Of the arithmetic.
};

/// The conditions throughout a box. They are to be evaluated at its precision.
Check<Enclosure> box_check(const Box& box, const Claim& claim);

/// Those that do not hold throughout, less those that follow from the others.
Identities<Enclosure> essential_identities(const Check<Enclosure>& c);

/// What is proved of a table in the box. Empty unless one is proved to meet every condition.
std::optional<std::vector<std::string>> prove_solution_in(const Box& box, const Claim& claim);

/// The centre to so many digits. Empty unless every table in the box rounds to that; from 50 digits on, also
/// unless they all round to the same float, double, extended and quadruple number as it does.
std::optional<Table> proved_digits(const Box& box, int digits);

}  // namespace byparts::exact
