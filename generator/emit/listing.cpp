#include "byparts/generator/emit/listing.hpp"

#include <boost/crc.hpp>

#include <cmath>

namespace byparts::exact {

std::string Listing::comment_block(std::string_view mark) const {
    std::string block;
    for (const std::string& line : comments) block += fmt::format("{} {}\n", mark, line);
    return block;
}

std::string double_literal(const Rational& value) {
    const double nearest = to_double(value);
    if (!std::isfinite(nearest)) fail("the coefficient {} is too large for a double", to_decimal(value, 6));
    const std::string text = fmt::format("{}", nearest);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string fraction_comment(const Rational& value, std::string_view mark) {
    return denominator(value) == 1 && abs(value) < 1'000'000 ? ""
                                                             : fmt::format("  {} {}", mark, to_string(value));
}

std::string braced_doubles(const NamedArray& array, const std::string& indent) {
    const std::string inner = indent + (array.is_matrix ? "        " : "    ");
    std::string text = "{\n";
    for (const RationalVector& row : array.rows) {
        if (array.is_matrix) text += indent + "    {\n";
        for (const Rational& value : row)
            text += fmt::format("{}{},{}\n", inner, double_literal(value), fraction_comment(value, "//"));
        if (array.is_matrix) text += indent + "    },\n";
    }
    return text + indent + "}";
}

std::string include_guard(const Listing& listing, std::string_view suffix) {
    boost::crc_32_type checksum;
    for (const NamedArray& array : listing.arrays) {
        for (const RationalVector& row : array.rows) {
            for (const Rational& value : row) {
                const std::string text = to_string(value) + ",";
                checksum.process_bytes(text.data(), text.size());
            }
        }
    }
    return fmt::format("BYPARTS_TABLE_{}_{:08X}_{}", listing.identifier, checksum.checksum(), suffix);
}

std::string c_extents(const NamedArray& array) {
    return array.is_matrix ? fmt::format("[{}][{}]", array.rows.size(), array.columns())
                           : fmt::format("[{}]", array.columns());
}

std::string latex_fraction(const Rational& value) {
    if (denominator(value) == 1) return to_string(value);
    return fmt::format("{}\\frac{{{}}}{{{}}}", value < 0 ? "-" : "", abs(numerator(value)).str(),
                       denominator(value).str());
}

}  // namespace byparts::exact
