// What a text holds besides its table. Programs and pages are full of numbers, so only those count that could
// be coefficients; in doubt, they do.
#pragma once

#include "byparts/io/text/roles.hpp"
#include "byparts/io/text/tokens.hpp"
#include "byparts/io/text/variable.hpp"

namespace byparts::exact::text {

/// `origins` are those of the numbers that are checked or set aside.
std::vector<Unchecked> find_unchecked(const std::vector<Token>& tokens, const Sheet& sheet,
                                      const std::vector<int>& origins, const ReadOptions& options, Kind kind);

}  // namespace byparts::exact::text
