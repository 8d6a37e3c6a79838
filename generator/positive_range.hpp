#pragma once

#include "byparts/generator/family.hpp"

namespace byparts::exact {

/// For a family whose weights or norm depend on its first parameter alone.
PositiveRange positive_range(const Family& family);

}  // namespace byparts::exact
