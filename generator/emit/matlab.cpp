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
    const auto add_handle = [&](const std::string& name) {
        text += fmt::format("{0}.{1} = @(varargin) {2}_{1}({0}, varargin{{:}});\n", result, name,
                            listing.identifier);
    };
    for (const Blanks& grid : listing.routines.grids) {
        for (const char* routine : {"grid", "grid_weights", "integrate"})
            add_handle(grid.at("grid") + routine);
    }
    for (const Blanks& one : listing.routines.operators) {
        for (const char* routine : {"apply", "matrix"}) add_handle(routine + one.at("variant"));
    }
    return text + "end\n" + routines_text(listing.routines, matlab_routines, listing.identifier);
}

}  // namespace byparts::exact
