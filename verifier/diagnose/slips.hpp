#pragma once

#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// A wrong entry in the user's terms, with the slip that explains it if one does. Its value in
/// `mended` is good to `accuracy` (0 if it is exact).
Suspect describe_suspect(const Document& document, const Table& mended, const Place& place,
                         const Rational& accuracy);

}  // namespace byparts::exact
