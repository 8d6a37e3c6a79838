// A Julia named tuple of arrays, as Float64 and as Rational{BigInt}.
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

std::string julia_rational(const Rational& value) {
    return fmt::format("{}//{}", numerator(value).str(), denominator(value).str());
}

std::string julia_array(const NamedArray& array, std::string (*literal)(const Rational&)) {
    std::string text = "[\n";
    for (const RationalVector& row : array.rows) {
        std::vector<std::string> entries;
        for (const Rational& value : row) entries.push_back(literal(value));
        text += array.is_matrix ? fmt::format("        {}\n", fmt::join(entries, " "))
                                : fmt::format("        {},\n", fmt::join(entries, ",\n        "));
    }
    return text + "    ]";
}

}  // namespace

std::string write_julia(const Listing& listing) {
    std::string text = listing.comment_block("#");
    text += fmt::format("const {} = (\n    kind = \"{}\",\n", listing.identifier, listing.kind);
    for (const auto& [key, order] : listing.orders) text += fmt::format("    {} = {},\n", key, order);
    for (const NamedArray& array : listing.arrays) {
        text +=
            fmt::format("    # {0}\n    {1} = {2},\n    {1}_exact = Rational{{BigInt}}{3},\n", array.meaning,
                        array.name, julia_array(array, double_literal), julia_array(array, julia_rational));
    }
    return text + ")\n" + routines_text(listing.routines, julia_routines, listing.identifier);
}

}  // namespace byparts::exact
