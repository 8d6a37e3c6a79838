// A C99 header of static arrays.
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {

std::string write_c(const Listing& listing) {
    const std::string& name = listing.identifier;
    std::string text = listing.comment_block("//");
    text += fmt::format("#ifndef {0}\n#define {0}\n\n", include_guard(listing, "H"));
    text += fmt::format("static const char {}_kind[] = \"{}\";\n", name, listing.kind);
    for (const auto& [key, order] : listing.orders)
        text += fmt::format("enum {{ {}_{} = {} }};\n", name, key, order);
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("\n// {}\nstatic const double {}_{}{} = {};\n", array.meaning, name, array.name,
                            c_extents(array), braced_doubles(array, ""));
    }
    return text + routines_text(listing.routines, c_routines, name) + "\n#endif\n";
}

}  // namespace byparts::exact
