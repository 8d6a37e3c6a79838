#pragma once

#include <span>

#include "byparts/core/fail.hpp"

namespace byparts::exact {

/// The enumerator whose position in `names` is that of `text`.
template <class Enum>
Enum parse_name(std::string_view text, std::span<const std::string_view> names, std::string_view what) {
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (names[index] == text) return static_cast<Enum>(index);
    }
    fail("unknown {} {}; choose from {}", what, excerpt(text), fmt::join(names, ", "));
}

}  // namespace byparts::exact
