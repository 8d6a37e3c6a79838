// The one place where bytes become text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace byparts::exact {

/// Turns a stream of bytes into UTF-8 with \n line ends and no byte-order mark. It recognises UTF-8, and
/// UTF-16 and UTF-32 with or without a mark; bytes that are not UTF-8 are read as Windows-1252. Digits and
/// punctuation are the same in every legacy code page, so only names and comments depend on that choice.
class Decoder {
  public:
    /// Appends the text of the next bytes. The first call should bring at least a line.
    void append(std::string_view bytes, bool last, std::string& text);

    /// Empty for UTF-8.
    [[nodiscard]] std::string encoding() const;

  private:
    void detect(std::string_view start);
    std::size_t append_wide(std::string_view bytes, std::string& text);
    std::size_t append_narrow(std::string_view bytes, bool last, std::string& text);
    void put(char32_t code, std::string& text);

    int unit_bytes_ = 0;
    bool big_endian_ = false;
    bool legacy_ = false;
    bool after_return_ = false;
    std::string pending_;
};

/// The same for a whole file. Throws InputError for binary data.
std::string decode_text(std::string_view bytes, const std::string& file_name,
                        std::string* encoding = nullptr);

/// What the decoder makes of a name that was saved in each of the common legacy code pages.
std::vector<std::string> legacy_spellings(const std::string& name);

/// Replaces typographic minus signs, blanks, quotes, products, powers and indices with their ASCII spellings.
std::string plain_typography(std::string_view text);

}  // namespace byparts::exact
