// A number with another value, in the spelling that it has.
#pragma once

#include "byparts/audit/findings.hpp"
#include "byparts/io/source/harvest.hpp"

namespace byparts::audit {

/// Empty if it is more than a literal or a quotient of two.
std::vector<Edit> respell(std::string_view text, const exact::source::Site& site,
                          const exact::Rational& value, exact::source::Language language);

/// The part of the text from `begin` to `end`, after edits within it.
std::string edited(std::string_view text, int begin, int end, std::vector<Edit> edits);

}  // namespace byparts::audit
