// The tables that some parts can stand for.
#pragma once

#include <functional>

#include "byparts/io/text/parts.hpp"

namespace byparts::exact::text {

struct Reading {
    Document document;
    bool transposed = false;
    bool is_fallback = false;  ///< It counts only if it fits better than those before it.
    std::vector<int> origins;  ///< Of all numbers that it checks, or that the options set aside.
};

/// Visits each reading that the options allow, the most literal first. Throws NotData if a part is missing.
void for_each_reading(const Parts& parts, const ReadOptions& options,
                      const std::function<void(Reading)>& visit);

}  // namespace byparts::exact::text
