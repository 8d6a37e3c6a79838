#include "byparts/io/samples/npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <map>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/samples/npy_header.hpp"

namespace byparts::samples {
namespace {

using exact::fail;

/// A type such as <f8.
struct Element {
    bool big_endian = false;
    char kind = 'f';
    std::size_t size = 8;
    std::size_t offset = 0;   ///< In a row.
    exact::Rational seconds;  ///< For a time: its unit.

    [[nodiscard]] std::uint64_t bits(const char* bytes) const {
        std::uint64_t word = 0;
        for (std::size_t k = 0; k < size; ++k)
            word = word << 8U | static_cast<unsigned char>(bytes[big_endian ? k : size - 1 - k]);
        return word;
    }

    [[nodiscard]] std::int64_t signed_value(std::uint64_t word) const {
        return static_cast<std::int64_t>(word << (64 - 8 * size)) >> (64 - 8 * size);
    }

    [[nodiscard]] double value(std::uint64_t word) const {
        if (!seconds.is_zero())
            return word == std::uint64_t{1} << 63U
                       ? NAN
                       : static_cast<double>(signed_value(word)) * exact::to_double(seconds);
        if (kind == 'i') return static_cast<double>(signed_value(word));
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

/// The unit of a type such as <M8[ms]; 0 for any other type.
exact::Rational time_unit(std::string_view type) {
    static const std::map<std::string_view, std::string_view> units{
        {"8[W]", "604800"}, {"8[D]", "86400"}, {"8[h]", "3600"},  {"8[m]", "60"},
        {"8[s]", "1"},      {"8[ms]", "1e-3"}, {"8[us]", "1e-6"}, {"8[ns]", "1e-9"}};
    const auto found =
        type.size() > 2 && exact::text::is_one_of(type[1], "Mm") ? units.find(type.substr(2)) : units.end();
    return found == units.end() ? 0 : exact::parse_rational(found->second);
}

class NpySource : public Source {
  public:
    explicit NpySource(ByteStream bytes) : bytes_(std::move(bytes)) {
        const Literal header = read_header();
        const auto value_of = [&](std::string_view key) {
            const Literal* value = header.find(key);
            if (value == nullptr) fail("{}: the .npy header has no {}", bytes_.name(), key);
            return *value;
        };
        const Literal types = value_of("descr");
        const std::size_t width = read_shape(value_of("shape"));
        const auto is_flat = [](const Literal& field) {
            return field.items.size() == 2 && !field.items[1].is_container;
        };
        if (!types.is_container) {
            for (std::size_t k = 0; k < width; ++k) add_column({}, types.text);
        } else if (width == 1 && !types.items.empty() &&
                   std::all_of(types.items.begin(), types.items.end(), is_flat)) {
            for (const Literal& field : types.items) add_field(field.items[0], field.items[1].text);
        } else {
            fail("{}: only a list of flat records, or an array of numbers, can be read", bytes_.name());
        }
        by_columns_ = value_of("fortran_order").text == "True" && width > 1;
    }

    bool next(const Selection& selection, double& x, double* values) override {
        if (row_ == rows_) {
            if (!by_columns_ && !bytes_.peek().empty()) fail("{}: more data follow the array", bytes_.name());
            return false;
        }
        if (by_columns_ && row_ == 0) read_columns(selection);
        if (!by_columns_) take(buffer_.data(), buffer_.size());
        ++row_;
        if (selection.x) x = position(*selection.x);
        for (std::size_t k = 0; k < selection.columns.size(); ++k) values[k] = value(selection.columns[k]);
        return true;
    }

    [[nodiscard]] std::string missing_as(int /*column*/) const override { return ""; }

    [[nodiscard]] std::string place() const override {
        return fmt::format("{}: row {}", bytes_.name(), row_);
    }

  private:
    [[nodiscard]] std::uint64_t word(int column) const {
        return by_columns_ ? stored_[column][row_ - 1]
                           : elements_[column].bits(&buffer_[elements_[column].offset]);
    }

    [[nodiscard]] double value(int column) const {
        if (!columns[column].numeric && !columns[column].holds_times)
            fail("{}: {} holds no numbers", bytes_.name(), column_label(columns, column));
        const double value = elements_[column].value(word(column));
        if (std::isinf(value))
            fail("{}: a sample of {} is not finite", place(), column_label(columns, column));
        return value;
    }

    /// Integers are differenced before they are rounded.
    double position(int column) {
        const Element& element = elements_[column];
        const double rounded = value(column);
        if (std::isnan(rounded)) return rounded;
        if (element.kind == 'f') {
            axis.digits = {400, element.size == 8 ? 17 : element.size == 4 ? 7 : 3};
            return axis.from_double(rounded);
        }
        axis.counts_time = element.seconds != 0;
        axis.digits = {axis.counts_time ? -exact::decimal_exponent(element.seconds) : 0, 400};
        if (!axis.counts_time && std::abs(rounded) < 0x1p53) return axis.from_double(rounded);
        const exact::Rational whole = element.kind == 'u'
                                          ? exact::Rational(word(column))
                                          : exact::Rational(element.signed_value(word(column)));
        return axis.from_exact(axis.counts_time ? whole * element.seconds : whole);
    }

    void take(char* out, std::size_t count) {
        if (bytes_.read(out, count) != count)
            fail("{} is cut off: it holds less than its header says", bytes_.name());
    }

    Literal read_header() {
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
        const auto parsed = parse_literal(header, /*latin_1=*/start[6] < 3);
        if (!parsed) fail("{}: the .npy header is malformed", bytes_.name());
        return *parsed;
    }

    /// Sets the number of rows, and gives that of columns. A single row counts as a column.
    std::size_t read_shape(const Literal& shape) {
        std::vector<std::uint64_t> extents;
        for (const Literal& item : shape.items) {
            std::uint64_t extent = 0;
            if (std::from_chars(item.text.data(), item.text.data() + item.text.size(), extent).ec !=
                std::errc())
                fail("{}: {} is not a size", bytes_.name(), exact::excerpt(item.text));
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

    /// Padding has no name, and is no column. Text is a column without numbers.
    void add_field(const Literal& name, const std::string& type) {
        const std::string& label = name.items.empty() ? name.text : name.items.back().text;
        std::size_t size = 0;
        if (type.size() < 3 || !exact::text::is_one_of(type[1], "VSU") ||
            std::from_chars(&type[2], type.data() + type.size(), size).ec != std::errc() ||
            size > exact::limits::line_bytes - std::min(buffer_.size(), exact::limits::line_bytes))
            return add_column({label}, type);
        if (!label.empty()) {
            elements_.emplace_back();
            columns.push_back({{label}, false});
        }
        buffer_.resize(buffer_.size() + (type[1] == 'U' ? 4 : 1) * size);
    }

    void add_column(std::vector<std::string> names, const std::string& type) {
        const exact::Rational seconds = time_unit(type);
        if (seconds == 0 &&
            (type.size() != 3 || !exact::text::is_one_of(type[0], "<>|=") ||
             !exact::text::is_listed(type.substr(1), " f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1 ")))
            fail("{}: the type {} cannot be read; save real numbers of up to 64 bits", bytes_.name(),
                 exact::excerpt(type));
        elements_.push_back(
            {type[0] == '>', type[1], static_cast<std::size_t>(type[2] - '0'), buffer_.size(), seconds});
        buffer_.resize(buffer_.size() + elements_.back().size);
        columns.push_back({std::move(names), seconds == 0, seconds != 0});
    }

    /// In Fortran's order a row is complete only at the end of the file, so the wanted columns are kept.
    void read_columns(const Selection& selection) {
        stored_.resize(columns.size());
        std::vector<bool> keep(columns.size());
        for (const int column : selection.columns) keep[column] = true;
        if (selection.x) keep[*selection.x] = true;
        for (std::size_t column = 0; column < columns.size(); ++column) {
            for (std::uint64_t row = 0; row < rows_; ++row) {
                take(buffer_.data(), elements_[column].size);
                if (keep[column]) stored_[column].push_back(elements_[column].bits(buffer_.data()));
            }
        }
    }

    ByteStream bytes_;
    std::vector<Element> elements_;
    std::string buffer_;
    bool by_columns_ = false;
    std::vector<std::vector<std::uint64_t>> stored_;
    std::uint64_t rows_ = 0;
    std::uint64_t row_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_npy(ByteStream bytes) { return std::make_unique<NpySource>(std::move(bytes)); }

}  // namespace byparts::samples
