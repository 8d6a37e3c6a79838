// Character classes that do not depend on the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace byparts::exact::text {

/// Ends a line of the file, but not a row or statement.
inline constexpr char continued_line = '\v';

/// Ends a row or statement, but not a line of the file.
inline constexpr char row_break = '\f';

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
inline bool is_ascii_letter(char c) { return is_upper(c) || (c >= 'a' && c <= 'z'); }

/// Greek and other letters count.
inline bool is_letter(char c) {
    return is_ascii_letter(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}
inline bool is_word(char c) { return is_letter(c) || is_digit(c); }
inline bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// Whether `word` is in a list of words with a blank before and after each.
inline bool is_listed(std::string_view word, std::string_view list) {
    if (word.empty()) return false;
    for (std::size_t at = list.find(word, 1); at != std::string_view::npos; at = list.find(word, at + 1)) {
        if (list[at - 1] == ' ' && list.substr(at + word.size()).starts_with(' ')) return true;
    }
    return false;
}

/// 0 past the end.
inline char char_at(std::string_view text, std::size_t position) {
    return position < text.size() ? text[position] : '\0';
}

template <class Test>
std::size_t skip_while(std::string_view text, std::size_t position, Test test) {
    while (position < text.size() && test(text[position])) ++position;
    return position;
}

inline std::size_t skip_blanks(std::string_view text, std::size_t position) {
    return skip_while(text, position, [](char c) { return c == ' ' || c == '\t'; });
}

inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

/// A quick count, for refusing a text before it is read.
inline std::size_t count_numbers(std::string_view text) {
    std::size_t count = 0;
    for (std::size_t k = 0; k < text.size(); ++k) {
        if (!is_word(text[k])) continue;
        count += is_digit(text[k]) ? 1 : 0;
        while (is_word(char_at(text, k + 1)) || char_at(text, k + 1) == '.' ||
               (is_one_of(text[k], "eEdD") && is_one_of(char_at(text, k + 1), "+-")))
            ++k;
    }
    return count;
}

}  // namespace byparts::exact::text
