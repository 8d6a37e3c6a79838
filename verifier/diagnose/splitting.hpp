#pragma once

#include "byparts/verifier/check/definiteness.hpp"

namespace byparts::exact {

/// Ways to split a symmetric matrix that may prove it semidefinite, the cheapest first.
std::vector<Splitting> propose_splittings(const HalfLine<Rational>& a);

}  // namespace byparts::exact
