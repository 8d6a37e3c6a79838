// The conditions of a rule for phi(x) s(x) + psi(x), with s = log x or x^g.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// For f = x^k and x^k s(x) with k < order - 1, the sum of w f(x) over all nodes vanishes, where Hurwitz's
/// zeta function continues the sum over the plain ones. A node at 0 has no weight.
Identities<Enclosure> singular_identities(const TableFields<Enclosure>& table, int order);

/// These residuals are irrational. Each is given closely if it is proved not to be 0, and as 0 otherwise. So
/// they can refute, but never certify.
Identities<Rational> singular_identities(const TableFields<Rational>& table, int order);

}  // namespace byparts::exact
