// What names suggest. They only settle what the mathematics leaves open.
#pragma once

#include "byparts/io/source/harvest.hpp"

namespace byparts::audit {

/// Two functions such as norm_42 and derivative_42, or their branches for the same order.
bool are_named_alike(const exact::source::Scope& a, const exact::source::Scope& b);

/// False for H6 and D4, which may well belong to different tables.
bool have_like_digits(const std::string& norm, const std::string& rows);

bool is_norm_name(const exact::source::Piece& piece, const exact::source::Scope& scope);
bool is_weights_name(const std::string& name);
bool is_derivative_name(const std::string& name);

}  // namespace byparts::audit
