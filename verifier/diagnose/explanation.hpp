// From a refuted table to its suspects and its repair.
#pragma once

#include "byparts/verifier/check/judge.hpp"
#include "byparts/verifier/diagnose/typos.hpp"

namespace byparts::exact {

/// Adds the suspects and the mended table to the report, or a note on why none is named. `exact_search` is
/// the result of the search without noise, if that has run.
void explain(const Judge& judge, const std::optional<TypoSearch>& exact_search, Report& report);

/// The entries of a mending in the user's terms. Their values in `result` are good to `accuracy`.
std::vector<Suspect> name_suspects(const Document& document, const Table& result, const Mending& mending,
                                   const Rational& accuracy);

/// A table as it is reported: with the judge's claim, and without trailing zeros that the document does not
/// have.
Table presentable(Table table, const Judge& judge);

}  // namespace byparts::exact
