// The header of a .npy file is a Python dictionary.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace byparts::samples {

/// A string, word or number; or a list, a tuple, or a dictionary with its keys and values in turn.
struct Literal {
    std::string text;
    std::vector<Literal> items;
    bool is_container = false;

    /// Null if a dictionary has no such key.
    [[nodiscard]] const Literal* find(std::string_view key) const;
};

/// Strings come out as UTF-8. Empty if the text is malformed.
std::optional<Literal> parse_literal(std::string_view text, bool latin_1);

}  // namespace byparts::samples
