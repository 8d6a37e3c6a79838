#include "byparts/io/samples/npy_header.hpp"

#include <charconv>

#include "byparts/core/characters.hpp"

namespace byparts::samples {
namespace {

using exact::text::char_at;
using exact::text::is_one_of;

void append_code(std::string& text, unsigned code) {
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
    text += static_cast<char>(more == 0 ? code : (0xF0U << (3 - more) & 0xFFU) | code >> (6 * more));
    for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
}

/// From the opening quote to the closing one, where `at` is left.
std::string read_string(std::string_view source, std::size_t& at, bool latin_1) {
    std::string text;
    for (const char quote = source[at++]; at < source.size() && source[at] != quote; ++at) {
        const bool escaped = source[at] == '\\' && ++at < source.size();
        const std::size_t digits = !escaped ? 0 : source[at] == 'x' ? 2 : source[at] == 'u' ? 4 : 0;
        unsigned code = static_cast<unsigned char>(char_at(source, at));
        if (digits > 0 && at + digits < source.size()) {
            std::from_chars(&source[at + 1], &source[at + 1] + digits, code, 16);
            at += digits;
        }
        if (latin_1 || digits > 0) {
            append_code(text, code);
        } else {
            text += static_cast<char>(code);
        }
    }
    return text;
}

}  // namespace

const Literal* Literal::find(std::string_view key) const {
    for (std::size_t k = 0; k + 1 < items.size(); k += 2) {
        if (items[k].text == key) return &items[k + 1];
    }
    return nullptr;
}

std::optional<Literal> parse_literal(std::string_view text, bool latin_1) {
    constexpr std::size_t deepest = 16;
    const auto in_word = [](char c) { return exact::text::is_word(c) || c == '-'; };
    std::vector<Literal> open(1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (is_one_of(text[at], "([{")) {
            if (open.size() > deepest) return std::nullopt;
            open.push_back({"", {}, true});
        } else if (is_one_of(text[at], ")]}")) {
            if (open.size() == 1) return std::nullopt;
            open[open.size() - 2].items.push_back(std::move(open.back()));
            open.pop_back();
        } else if (is_one_of(text[at], "'\"")) {
            open.back().items.push_back({read_string(text, at, latin_1)});
        } else if (in_word(text[at])) {
            const std::size_t end = exact::text::skip_while(text, at, in_word);
            // Python 2 marks a string with a letter.
            if (!is_one_of(char_at(text, end), "'\""))
                open.back().items.push_back({std::string(text.substr(at, end - at))});
            at = end - 1;
        }
    }
    return open.size() == 1 && open.front().items.size() == 1 ? std::optional(open.front().items.front())
                                                              : std::nullopt;
}

}  // namespace byparts::samples
