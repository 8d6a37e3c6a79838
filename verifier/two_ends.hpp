// A table whose right end is no mirror image: each end is judged by itself, and then the two together.
#pragma once

#include <functional>
#include <set>

#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// Judges a table with a mirrored end. An exact neighbour may not change the fields that are held.
using EndVerifier = std::function<Report(const Document&, std::set<Field> held)>;

Report verify_both_ends(const Document& document, const EndVerifier& verify_end);

}  // namespace byparts::exact
