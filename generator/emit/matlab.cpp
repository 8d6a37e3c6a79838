// A MATLAB or Octave function that returns a struct.
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {

std::string write_matlab(const Listing& listing) {
    const std::string result = listing.identifier == "t" ? "u" : "t";
    std::string text =
        fmt::format("function {} = {}()\n{}", result, listing.identifier, listing.comment_block("%"));
    text += fmt::format("{}.kind = '{}';\n", result, listing.kind);
    for (const auto& [key, order] : listing.orders) text += fmt::format("{}.{} = {};\n", result, key, order);
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("\n% {}\n{}.{} = [ ...\n", array.meaning, result, array.name);
        for (const RationalVector& row : array.rows) {
            for (const Rational& value : row) {
                const char* separator = &value != &row.back() ? "," : &row != &array.rows.back() ? ";" : "";
                text += fmt::format("    {}{} ...{}\n", double_literal(value), separator,
                                    fraction_comment(value, "%"));
            }
        }
        text += "];\n";
    }
    return text + "end\n";
}

}  // namespace byparts::exact
