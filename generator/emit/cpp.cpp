// A header for the runtime: plain data that needs no other header.
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

std::string braced_fractions(const NamedArray& array) {
    std::string text = "{\n";
    for (const RationalVector& row : array.rows) {
        std::vector<std::string> strings;
        for (const Rational& value : row) strings.push_back('"' + to_string(value) + '"');
        text += array.is_matrix ? fmt::format("        {{{}}},\n", fmt::join(strings, ", "))
                                : fmt::format("        {},\n", fmt::join(strings, ",\n        "));
    }
    return text + "    }";
}

}  // namespace

std::string write_cpp(const Listing& listing) {
    const std::string& name = listing.identifier;
    std::string text = listing.comment_block("//");
    text += fmt::format(
        "#ifndef BYPARTS_TABLE_{0}\n#define BYPARTS_TABLE_{0}\n\nnamespace byparts::tables {{\n\nstruct "
        "table_of_{0} {{\n",
        name);
    text += fmt::format("    static constexpr const char* kind = \"{}\";\n", listing.kind);
    for (const auto& [key, order] : listing.orders)
        text += fmt::format("    static constexpr int {} = {};\n", key, order);
    text +=
        fmt::format("    static constexpr double error_constant = {};{}\n",
                    double_literal(listing.error_constant), fraction_comment(listing.error_constant, "//"));
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("\n    // {}\n    static constexpr double {}{} = {};\n", array.meaning,
                            array.name, c_extents(array), braced_doubles(array, "    "));
    }
    text += "\n    // The fractions, for number types of any other precision.\n";
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("    static constexpr const char* {}_exact{} = {};\n", array.name,
                            c_extents(array), braced_fractions(array));
    }
    return text + fmt::format(
                      "}};\n\ninline constexpr table_of_{0} {0}{{}};\n\n}}  // namespace "
                      "byparts::tables\n\n#endif\n",
                      name);
}

}  // namespace byparts::exact
