#include "byparts/io/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>

#include "byparts/core/fail.hpp"

namespace byparts::exact {
namespace {

constexpr std::u32string_view windows_1252 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

unsigned byte_at(std::string_view bytes, std::size_t at) { return static_cast<unsigned char>(bytes[at]); }

struct Character {
    char32_t code = 0;
    std::size_t size = 0;  ///< 0 when the bytes are not UTF-8.
};

Character first_character(std::string_view bytes) {
    const unsigned lead = byte_at(bytes, 0);
    if (lead < 0x80) return {lead, 1};
    const std::size_t size =
        2 + static_cast<std::size_t>(lead >= 0xE0) + static_cast<std::size_t>(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < size) return {};
    char32_t code = lead & (0x7FU >> size);
    for (std::size_t k = 1; k < size; ++k) {
        if ((byte_at(bytes, k) & 0xC0U) != 0x80) return {};
        code = code << 6U | (byte_at(bytes, k) & 0x3FU);
    }
    const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
    return overlong ? Character{} : Character{code, size};
}

void append_utf8(char32_t code, std::string& text) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
    const unsigned more = static_cast<unsigned>(code >= 0x80) + static_cast<unsigned>(code >= 0x800) +
                          static_cast<unsigned>(code >= 0x10000);
    constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead.at(more) | code >> (6 * more));
    for (unsigned k = more; k-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
}

/// How many of the first bytes stand for themselves. The loop over a whole chunk has no branch, and
/// vectorises.
std::size_t plain_length(std::string_view bytes) {
    constexpr std::size_t chunk = 16;
    const auto is_special = [](char c) -> unsigned char {
        return static_cast<int>(static_cast<signed char>(c) <= 0x1A) - static_cast<int>(c == '\n') -
               static_cast<int>(c == '\t');
    };
    std::size_t at = 0;
    for (; at + chunk <= bytes.size(); at += chunk) {
        unsigned char special = 0;
        for (std::size_t k = 0; k < chunk; ++k) special |= is_special(bytes[at + k]);
        if (special != 0) break;
    }
    return std::find_if(bytes.begin() + at, bytes.end(), is_special) - bytes.begin();
}

}  // namespace

void Decoder::detect(std::string_view start) {
    using namespace std::string_view_literals;
    start = start.substr(0, 4096);
    std::array<std::size_t, 4> zeros{};
    for (std::size_t at = 0; at < start.size(); ++at) zeros.at(at % 4) += start[at] == 0 ? 1 : 0;
    const auto mostly_zero = [&](std::size_t position) { return 8 * zeros.at(position) > start.size(); };
    if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv) ||
        (mostly_zero(1) && mostly_zero(2))) {
        unit_bytes_ = 4;
        big_endian_ = start[0] == 0;
    } else if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF") || mostly_zero(0) ||
               mostly_zero(1)) {
        unit_bytes_ = 2;
        big_endian_ = start.starts_with("\xFE\xFF") || (!start.starts_with("\xFF\xFE") && mostly_zero(0));
    } else {
        unit_bytes_ = 1;
    }
}

void Decoder::put(char32_t code, std::string& text) {
    constexpr char32_t byte_order_mark = 0xFEFF;
    constexpr char32_t dos_end_of_file = 0x1A;
    const bool second_of_pair = code == '\n' && after_return_;
    after_return_ = code == '\r';
    if (second_of_pair || code == byte_order_mark || code == dos_end_of_file) return;
    append_utf8(code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029 ? U'\n' : code, text);
}

std::size_t Decoder::append_wide(std::string_view bytes, std::string& text) {
    const std::size_t size = unit_bytes_;
    const auto unit = [&](std::size_t at) {
        char32_t code = 0;
        for (std::size_t k = 0; k < size; ++k)
            code = code << 8U | byte_at(bytes, at + (big_endian_ ? k : size - 1 - k));
        return code;
    };
    std::size_t at = 0;
    for (; at + size <= bytes.size(); at += size) {
        char32_t code = unit(at);
        if (size == 2 && code >= 0xD800 && code < 0xDC00) {
            if (at + 4 > bytes.size()) break;
            const char32_t low = unit(at + 2);
            if (low >= 0xDC00 && low < 0xE000) {
                code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
                at += 2;
            }
        }
        put(code, text);
    }
    return at;
}

std::size_t Decoder::append_narrow(std::string_view bytes, bool last, std::string& text) {
    std::size_t at = 0;
    while (at < bytes.size()) {
        if (!after_return_) {
            const std::size_t plain = plain_length(bytes.substr(at));
            text.append(bytes.substr(at, plain));
            at += plain;
            if (at == bytes.size()) break;
        }
        const unsigned lead = byte_at(bytes, at);
        if (!last && lead >= 0x80 && bytes.size() - at < 4) break;
        Character character = first_character(bytes.substr(at));
        if (character.size == 0) {
            legacy_ = true;
            character = {lead < 0xA0 ? windows_1252[lead - 0x80] : lead, 1};
        }
        put(character.code, text);
        at += character.size;
    }
    return at;
}

void Decoder::append(std::string_view bytes, bool last, std::string& text) {
    if (unit_bytes_ == 0) detect(bytes);
    const std::string joined = pending_.empty() ? std::string() : pending_ + std::string(bytes);
    if (!joined.empty()) bytes = joined;
    pending_ = bytes.substr(unit_bytes_ == 1 ? append_narrow(bytes, last, text) : append_wide(bytes, text));
    // Half a character at the end must not vanish: it may have been a digit.
    if (last && !pending_.empty()) put(0xFFFD, text);
}

std::string Decoder::encoding() const {
    if (unit_bytes_ > 1) return fmt::format("UTF-{}{}", 8 * unit_bytes_, big_endian_ ? "BE" : "LE");
    return legacy_ ? "Windows-1252" : "";
}

std::string decode_text(std::string_view bytes, const std::string& file_name, std::string* encoding) {
    Decoder decoder;
    std::string text;
    decoder.append(bytes, true, text);
    text.erase(text.find_last_not_of('\0') + 1);
    if (text.find('\0') != std::string::npos) fail("{} is not a text file: it holds NUL bytes", file_name);
    if (encoding != nullptr) *encoding = decoder.encoding();
    return text;
}

std::vector<std::string> legacy_spellings(const std::string& name) {
    std::vector<std::string> spellings;
    for (const char* page : {"CP1250", "CP1251", "CP1253", "CP1254", "CP1257", "CP850", "MACINTOSH", "GBK",
                             "CP932", "BIG5", "CP949"}) {
        iconv_t converter = iconv_open(page, "UTF-8");
        if (reinterpret_cast<std::intptr_t>(converter) == -1) continue;
        std::string text = name;
        std::string bytes(2 * name.size(), ' ');
        char* in = text.data();
        char* out = bytes.data();
        std::size_t unread = text.size();
        std::size_t room = bytes.size();
        if (iconv(converter, &in, &unread, &out, &room) == 0)
            spellings.push_back(decode_text(bytes.substr(0, bytes.size() - room), "a name"));
        iconv_close(converter);
    }
    return spellings;
}

std::string plain_typography(std::string_view text) {
    static constexpr std::array<std::pair<std::u32string_view, std::string_view>, 14> spellings{{
        {U"−–—‐‑‒﹣－", "-"},
        {U"\u00A0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000", " "},
        {U"\u200B\u200C\u200D\u200E\u200F\u2060\u00AD", ""},
        {U"×·⋅∗∙", "*"},
        {U"⁄∕÷／", "/"},
        {U"“”„", "\""},
        {U"‘’′", "'"},
        {U"…", "..."},
        {U"＋", "+"},
        {U"，", ","},
        {U"．", "."},
        {U"½", "(1/2)"},
        {U"¼", "(1/4)"},
        {U"¾", "(3/4)"},
    }};
    constexpr std::string_view plain_script = "0123456789-+";
    constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    constexpr std::u32string_view subscripts = U"₀₁₂₃₄₅₆₇₈₉₋₊";
    std::string plain;
    char script = 0;
    while (!text.empty()) {
        const auto [code, size] = first_character(text);
        const std::string_view bytes = text.substr(0, std::max<std::size_t>(size, 1));
        text.remove_prefix(bytes.size());
        const char script_before = std::exchange(script, 0);
        if (size <= 1) {
            plain += bytes;
            continue;
        }
        const std::size_t raised = superscripts.find(code);
        const std::size_t position = std::min(raised, subscripts.find(code));
        const auto* const known =
            std::find_if(spellings.begin(), spellings.end(), [code = code](const auto& spelling) {
                return spelling.first.find(code) != std::u32string_view::npos;
            });
        if (position != std::u32string_view::npos) {
            script = position == raised ? '^' : '_';
            if (script != script_before) plain += script;
            plain += plain_script[position];
        } else if (code >= U'０' && code <= U'９') {
            plain += plain_script[code - U'０'];
        } else {
            plain += known == spellings.end() ? bytes : known->second;
        }
    }
    return plain;
}

}  // namespace byparts::exact
