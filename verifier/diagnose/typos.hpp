#pragma once

#include "byparts/verifier/check/tolerance.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// New values for a few entries.
using Mending = std::map<Place, Rational>;

struct TypoSearch {
    enum class Outcome { found, several, unconfirmed, none_small };

    Outcome outcome = Outcome::none_small;
    Mending mending;
    int size = 0;  ///< Of the smallest repairs, or up to which there is none. Mirrored entries and copies
                   ///< count once.
    Rational accuracy;  ///< Of the new values; 0 when they make the table exact.
};

/// Looks for the one smallest set of entries whose change makes the identities of a padded table hold:
/// exactly if `noise` has size 0, otherwise within it.
TypoSearch find_typos(const Table& table, const Claim& claim, const Tolerance& noise);

Table mended(Table table, const Mending& mending);

}  // namespace byparts::exact
