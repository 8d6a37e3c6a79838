#pragma once

#include <algorithm>
#include <optional>

namespace byparts::exact {

/// The first width in [least, most] that works, given that all wider ones then do. Wide ones cost more, so
/// the search gallops up before it bisects.
template <class Test>
std::optional<int> first_working_width(int least, int most, Test works) {
    int fails = least - 1;
    int width = least;
    for (int step = 1; !works(width); step *= 2) {
        if (width >= most) return std::nullopt;
        fails = width;
        width = std::min(width + step, most);
    }
    while (width - fails > 1) {
        const int middle = (width + fails) / 2;
        (works(middle) ? width : fails) = middle;
    }
    return width;
}

}  // namespace byparts::exact
