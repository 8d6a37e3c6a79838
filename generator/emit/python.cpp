// A Python module with one namespace of tuples, as floats and as Fractions.
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

/// Python refuses decimal literals of more than 4300 digits, but not hexadecimal ones.
std::string python_integer(const Integer& value) {
    constexpr std::size_t most_decimal_digits = 4000;
    std::string decimal = value.str();
    if (decimal.size() <= most_decimal_digits) return decimal;
    return (value < 0 ? "-0x" : "0x") + abs(value).str(0, std::ios_base::hex);
}

std::string python_fraction(const Rational& value) {
    const std::string top = python_integer(numerator(value));
    return denominator(value) == 1 ? fmt::format("Fraction({})", top)
                                   : fmt::format("Fraction({}, {})", top, python_integer(denominator(value)));
}

std::string python_tuple(const NamedArray& array, std::string (*literal)(const Rational&)) {
    std::string text = "(\n";
    for (const RationalVector& row : array.rows) {
        if (array.is_matrix) text += "        (\n";
        for (const Rational& value : row)
            text += fmt::format("{}        {},\n", array.is_matrix ? "    " : "", literal(value));
        if (array.is_matrix) text += "        ),\n";
    }
    return text + "    )";
}

}  // namespace

std::string write_python(const Listing& listing) {
    std::string text = listing.comment_block("#");
    text += fmt::format(
        "from fractions import Fraction\nfrom types import SimpleNamespace\n\n{} = SimpleNamespace(\n    "
        "kind=\"{}\",\n",
        listing.identifier, listing.kind);
    for (const auto& [key, order] : listing.orders) text += fmt::format("    {}={},\n", key, order);
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("    # {0}\n    {1}={2},\n    {1}_exact={3},\n", array.meaning, array.name,
                            python_tuple(array, double_literal), python_tuple(array, python_fraction));
    }
    return text + ")\n" + routines_text(listing.routines, python_routines, listing.identifier);
}

}  // namespace byparts::exact
