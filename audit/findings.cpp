#include "byparts/audit/findings.hpp"

namespace byparts::audit {

Lines::Lines(std::string_view text) : text_(text), starts_{0} {
    for (std::size_t end = text.find('\n'); end != std::string_view::npos && end + 1 < text.size();
         end = text.find('\n', end + 1))
        starts_.push_back(static_cast<int>(end) + 1);
}

Location Lines::locate(int begin, int end) const {
    const auto characters = [&](int first, int last) {
        return static_cast<int>(std::count_if(text_.begin() + first, text_.begin() + last,
                                              [](char c) { return (c & 0xC0) != 0x80; }));
    };
    const int number =
        static_cast<int>(std::upper_bound(starts_.begin(), starts_.end(), begin) - starts_.begin());
    const int line_end = start(number) + exact::length(line(number));
    begin = std::min(begin, line_end);
    return {number, 1 + characters(start(number), begin),
            characters(begin, std::clamp(end, begin, line_end))};
}

std::string_view Lines::line(int number) const {
    if (number < 1 || number > count()) return {};
    const std::string_view rest = text_.substr(
        start(number), number < count() ? start(number + 1) - start(number) : std::string_view::npos);
    return rest.ends_with('\n') ? rest.substr(0, rest.size() - 1) : rest;
}

}  // namespace byparts::audit
