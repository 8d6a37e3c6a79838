#include "byparts/io/samples/npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::samples {
namespace {

using exact::fail;

/// A type such as <f8.
struct Element {
    bool big_endian = false;
    char kind = 'f';
    std::size_t size = 8;
    std::size_t offset = 0;  ///< In a row.

    [[nodiscard]] std::uint64_t bits(const char* bytes) const {
        std::uint64_t word = 0;
        for (std::size_t k = 0; k < size; ++k)
            word = word << 8U | static_cast<unsigned char>(bytes[big_endian ? k : size - 1 - k]);
        return word;
    }

    [[nodiscard]] double value(const char* bytes) const {
        const std::uint64_t word = bits(bytes);
        if (kind == 'i')
            return static_cast<double>(static_cast<std::int64_t>(word << (64 - 8 * size)) >> (64 - 8 * size));
        if (kind != 'f') return static_cast<double>(word);
        if (size > 2)
            return size == 8 ? std::bit_cast<double>(word)
                             : std::bit_cast<float>(static_cast<std::uint32_t>(word));
        const auto exponent = static_cast<int>(word >> 10U & 31U);
        const double magnitude =
            exponent == 31 ? NAN
                           : std::ldexp(static_cast<double>((word & 1023U) + (exponent > 0 ? 1024 : 0)),
                                        std::max(exponent, 1) - 25);
        return word >> 15U != 0 ? -magnitude : magnitude;
    }
};

/// The header is a Python dictionary. Its strings, words and whole numbers, in order, say all that is needed.
std::vector<std::string> header_words(std::string_view header) {
    std::vector<std::string> words;
    const auto in_word = [](char c) {
        return exact::text::is_ascii_letter(c) || exact::text::is_digit(c) || c == '-';
    };
    for (std::size_t at = 0; at < header.size(); ++at) {
        const bool quoted = header[at] == '\'' || header[at] == '"';
        if (!quoted && !in_word(header[at])) continue;
        const std::size_t first = quoted ? at + 1 : at;
        at = quoted ? std::min(header.find(header[at], first), header.size())
                    : std::find_if_not(header.begin() + first, header.end(), in_word) - header.begin();
        words.emplace_back(header.substr(first, at - first));
    }
    return words;
}

class NpySource : public Source {
  public:
    explicit NpySource(ByteStream bytes) : bytes_(std::move(bytes)) {
        const std::vector<std::string> words = header_words(read_header());
        const auto value_of = [&](std::string_view key) {
            // From the end, since a field of a record may have the name of a key.
            const auto found = std::find(words.rbegin(), words.rend(), key);
            if (found == words.rend() || found == words.rbegin())
                fail("{}: the .npy header has no {}", bytes_.name(), key);
            return found.base();
        };
        by_columns_ = *value_of("fortran_order") == "True";
        const auto types = value_of("descr");
        const auto types_end =
            types < value_of("fortran_order") ? value_of("fortran_order") - 1 : words.end();
        const std::size_t width = read_shape(value_of("shape"), words.end());
        if (types_end - types == 1 || (types_end == words.end() && types->size() == 3)) {
            for (std::size_t k = 0; k < width; ++k) add_column({}, *types);
        } else if (width == 1 && types != types_end && (types_end - types) % 2 == 0) {
            for (auto field = types; field != types_end; field += 2) add_column({*field}, *(field + 1));
        } else {
            fail("{}: only a list of flat records, or an array of numbers, can be read", bytes_.name());
        }
        by_columns_ = by_columns_ && width > 1;
    }

    bool next(const std::vector<int>& wanted, double* values, Digits* digits) override {
        if (row_ == rows_) {
            if (!by_columns_ && !bytes_.peek().empty()) fail("{}: more data follow the array", bytes_.name());
            return false;
        }
        if (by_columns_ && row_ == 0) read_columns(wanted);
        if (!by_columns_) take(buffer_.data(), buffer_.size());
        ++row_;
        for (std::size_t k = 0; k < wanted.size(); ++k) {
            const Element& element = elements_[wanted[k]];
            values[k] = by_columns_ ? stored_[wanted[k]][row_ - 1] : element.value(&buffer_[element.offset]);
            if (!std::isfinite(values[k]))
                fail("{}: a sample of {} is missing or not finite", place(),
                     column_label(columns, wanted[k]));
        }
        if (digits != nullptr) {
            const Element& first = elements_[wanted.front()];
            *digits = {400, first.kind != 'f' || first.size == 8 ? 17 : first.size == 4 ? 7 : 3};
        }
        return true;
    }

    [[nodiscard]] std::string place() const override {
        return fmt::format("{}: row {}", bytes_.name(), row_);
    }

  private:
    void take(char* out, std::size_t count) {
        if (bytes_.read(out, count) != count)
            fail("{} is cut off: it holds less than its header says", bytes_.name());
    }

    std::string read_header() {
        std::array<char, 12> start{};
        take(start.data(), 8);
        if (start[6] < 1 || start[6] > 3)
            fail("{}: version {} of .npy cannot be read; 1 to 3 can", bytes_.name(), int{start[6]});
        const Element length{false, 'u', start[6] == 1 ? 2U : 4U};
        take(&start[8], length.size);
        if (length.bits(&start[8]) > exact::limits::line_bytes)
            fail("{}: the .npy header is past the limit", bytes_.name());
        std::string header(length.bits(&start[8]), ' ');
        take(header.data(), header.size());
        return header;
    }

    /// Sets the number of rows, and gives that of columns. A single row counts as a column.
    std::size_t read_shape(std::vector<std::string>::const_iterator word,
                           std::vector<std::string>::const_iterator end) {
        std::vector<std::uint64_t> extents;
        for (; word != end && *word != "descr" && *word != "fortran_order"; ++word) {
            std::uint64_t extent = 0;
            if (std::from_chars(word->data(), word->data() + word->size(), extent).ec != std::errc())
                fail("{}: {} is not a size", bytes_.name(), exact::excerpt(*word));
            if (extent != 1) extents.push_back(extent);
        }
        if (extents.size() > 2)
            fail("{}: the array has {} dimensions; one or two can be read", bytes_.name(), extents.size());
        extents.resize(2, 1);
        if (extents[1] == 0 || extents[1] > exact::limits::values)
            fail("{}: the array has {} columns, and the limit is 1 to {}", bytes_.name(), extents[1],
                 exact::limits::values);
        rows_ = extents[0];
        return extents[1];
    }

    void add_column(std::vector<std::string> names, const std::string& type) {
        if (type.size() != 3 || !exact::text::is_one_of(type[0], "<>|=") ||
            !exact::text::is_listed(type.substr(1), " f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1 "))
            fail("{}: the type {} cannot be read; save real numbers of up to 64 bits", bytes_.name(),
                 exact::excerpt(type));
        elements_.push_back(
            {type[0] == '>', type[1], static_cast<std::size_t>(type[2] - '0'), buffer_.size()});
        buffer_.resize(buffer_.size() + elements_.back().size);
        columns.push_back({std::move(names), true});
    }

    /// In Fortran's order a row is complete only at the end of the file, so the wanted columns are kept.
    void read_columns(const std::vector<int>& wanted) {
        stored_.resize(columns.size());
        std::vector<bool> keep(columns.size());
        for (const int column : wanted) keep[column] = true;
        for (std::size_t column = 0; column < columns.size(); ++column) {
            for (std::uint64_t row = 0; row < rows_; ++row) {
                take(buffer_.data(), elements_[column].size);
                if (keep[column]) stored_[column].push_back(elements_[column].value(buffer_.data()));
            }
        }
    }

    ByteStream bytes_;
    std::vector<Element> elements_;
    std::string buffer_;
    bool by_columns_ = false;
    std::vector<std::vector<double>> stored_;
    std::uint64_t rows_ = 0;
    std::uint64_t row_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_npy(ByteStream bytes) { return std::make_unique<NpySource>(std::move(bytes)); }

}  // namespace byparts::samples
