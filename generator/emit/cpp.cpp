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
    std::string members = fmt::format("    static constexpr const char* kind = \"{}\";\n", listing.kind);
    for (const auto& [key, order] : listing.orders)
        members += fmt::format("    static constexpr int {} = {};\n", key, order);
    members +=
        fmt::format("    static constexpr double error_constant = {};{}\n",
                    double_literal(listing.error_constant), fraction_comment(listing.error_constant, "//"));
    if (listing.operator_norm)
        members +=
            fmt::format("    static constexpr double operator_norm = {};  // measured, and rounded up\n",
                        double_literal(*listing.operator_norm));
    for (const NamedArray& array : listing.arrays)
        members += fmt::format("\n    // {}\n    static constexpr double {}{} = {};\n", array.meaning,
                               array.name, c_extents(array), braced_doubles(array, "    "));
    members += "\n    // The fractions, for number types of any other precision.\n";
    for (const NamedArray& array : listing.arrays)
        members += fmt::format("    static constexpr const char* {}_exact{} = {};\n", array.name,
                               c_extents(array), braced_fractions(array));
    return listing.comment_block("//") + fmt::format(R"(#ifndef {0}
#define {0}

namespace byparts::tables {{

struct table_of_{1} {{
{2}}};

inline constexpr table_of_{1} {1}{{}};

}}  // namespace byparts::tables

#endif
)",
                                                     include_guard(listing, "HPP"), listing.identifier,
                                                     members);
}

}  // namespace byparts::exact
