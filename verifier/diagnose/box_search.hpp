// Newton's method towards a table whose entries may be irrational.
#pragma once

#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {

/// A box that the judge has accepted. It has no variables if the table turned out rational.
struct Enclosed {
    Box box;
    Ruling ruling;
};

/// Whether the table is singular, or has too few weights for its order, so that it can hardly be rational.
bool is_likely_irrational(const Table& table, const Claim& claim);

/// It holds the entries that look like simple fractions if it can. The box is small enough for `digits`.
std::optional<Enclosed> find_box(const Judge& judge, int digits);

}  // namespace byparts::exact
