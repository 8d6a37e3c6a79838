// Public. A family of solutions, written out.
#pragma once

#include "byparts/generator/family.hpp"

namespace byparts::exact {

std::string family_text(const Family& family);
std::string family_json(const Family& family);
std::string family_latex(const Family& family);

}  // namespace byparts::exact
