#include "byparts/core/fail.hpp"

namespace byparts::exact {

std::string one_line(std::string_view text) {
    std::string line;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = [&](std::size_t ahead) -> unsigned {
            return at + ahead < text.size() ? static_cast<unsigned char>(text[at + ahead]) : 0U;
        };
        // C1 controls; U+2028 to U+202E and U+2066 to U+2069 (line separators and direction overrides).
        const bool c1_control = byte(0) == 0xC2 && byte(1) >= 0x80 && byte(1) <= 0x9F;
        const bool layout_control =
            byte(0) == 0xE2 && ((byte(1) == 0x80 && byte(2) >= 0xA8 && byte(2) <= 0xAE) ||
                                (byte(1) == 0x81 && byte(2) >= 0xA6 && byte(2) <= 0xA9));
        const bool blank = byte(0) < 0x20 || byte(0) == 0x7F || c1_control || layout_control;
        line += blank ? ' ' : text[at];
        if (c1_control) at += 1;
        if (layout_control) at += 2;
    }
    return line;
}

std::string excerpt(std::string_view text) {
    std::size_t shown = 60;
    if (text.size() <= shown) return '"' + one_line(text) + '"';
    while (shown > 0 && (static_cast<unsigned char>(text[shown]) & 0xC0U) == 0x80) --shown;
    return '"' + one_line(text.substr(0, shown)) + "...\"";
}

}  // namespace byparts::exact
