// A Fortran 2008 module. Matrices are indexed (row, column).
#include "byparts/core/characters.hpp"
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

/// The fraction is left out where it would pass the end of a standard line.
std::string fortran_line(const std::string& code, const Rational& value) {
    constexpr std::size_t longest_line = 132;
    const std::string comment = fraction_comment(value, "!");
    return code + (code.size() + comment.size() <= longest_line ? comment : "") + "\n";
}

std::string fortran_extents(const NamedArray& array) {
    return array.is_matrix ? fmt::format("{}, {}", array.rows.size(), array.columns())
                           : std::to_string(array.columns());
}

std::string as_parameter(const std::string& name, const NamedArray& array) {
    std::string text = fmt::format("  real(real64), parameter :: {}({}) = {}[ &\n", name,
                                   fortran_extents(array), array.is_matrix ? "reshape(" : "");
    for (const RationalVector& row : array.rows) {
        for (const Rational& value : row) {
            text += fortran_line(fmt::format("    {}_real64{} &", double_literal(value),
                                             &value == &array.rows.back().back() ? "" : ","),
                                 value);
        }
    }
    return text +
           (array.is_matrix ? fmt::format("  ], [{}], order=[2, 1])\n", fortran_extents(array)) : "  ]\n");
}

std::string as_data(const std::string& name, const NamedArray& array) {
    std::string text = fmt::format("  real(real64), protected :: {}({})\n", name, fortran_extents(array));
    for (int i = 0; i < length(array.rows); ++i) {
        const std::string row = array.is_matrix ? fmt::format("{}, ", i + 1) : "";
        for (int j = 0; j < array.columns(); ++j) {
            text += fortran_line(fmt::format("  data {}({}{}) / {}_real64 /", name, row, j + 1,
                                             double_literal(array.rows[i][j])),
                                 array.rows[i][j]);
        }
    }
    return text;
}

}  // namespace

std::string write_fortran(const Listing& listing) {
    constexpr int most_continuation_lines = 255;
    const std::string& name = listing.identifier;
    if (text::is_listed(text::lower_case(name), " iso_fortran_env real64 reshape "))
        fail("the name {} is in use in the module, since Fortran ignores case; choose another with --name",
             excerpt(name));
    std::string code = listing.comment_block("!");
    code += fmt::format(
        "module {}\n  use, intrinsic :: iso_fortran_env, only: real64\n  implicit none\n  private :: "
        "real64\n\n",
        name);
    code += fmt::format("  character(*), parameter :: {}_kind = \"{}\"\n", name, listing.kind);
    for (const auto& [key, order] : listing.orders)
        code += fmt::format("  integer, parameter :: {}_{} = {}\n", name, key, order);
    for (const NamedArray& array : listing.arrays) {
        const bool fits_one_statement = length(array.rows) * array.columns() < most_continuation_lines;
        code += fmt::format("\n  ! {}\n{}", array.meaning,
                            (fits_one_statement ? as_parameter : as_data)(name + "_" + array.name, array));
    }
    if (!listing.routines.grids.empty())
        code += "\ncontains\n" + routines_text(listing.routines, fortran_routines, name);
    return code + fmt::format("end module {}\n", name);
}

}  // namespace byparts::exact
