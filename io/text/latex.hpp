// LaTeX as plain notation: fractions become quotients, matrices become brackets, subscripts join their names.
#pragma once

#include <string>
#include <string_view>

namespace byparts::exact::text {

// Both take text without comments.
bool is_latex(std::string_view text);
std::string translate_latex(std::string_view text, const std::string& file_name);

}  // namespace byparts::exact::text
