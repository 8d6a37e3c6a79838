#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <string_view>
#include <utility>

#include "byparts/core/error.hpp"

namespace byparts::exact {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
    throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Users' text on one line: control characters become blanks, so it cannot steer a terminal or end a comment.
std::string one_line(std::string_view text);

/// The same in quotes, cut short for a message.
std::string excerpt(std::string_view text);

}  // namespace byparts::exact
