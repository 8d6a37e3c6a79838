// Public. A table as source code. See docs/emitted-code.md.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

struct EmitOptions {
    std::string identifier;               ///< By default it is made from the table's name.
    std::optional<Form> form;             ///< By default D; for LaTeX, the table's own. C++ is always D.
    std::optional<int> quadrature_order;  ///< Needed only for a table that is not exact.
    std::vector<std::string> remarks;     ///< The first comment lines.
    /// The least grid of the verifier's report. By default, the least on which the two ends do not meet.
    std::optional<int> least_nodes;
    /// Also routines for the grid, the integral and the operator. They are for C, Fortran, Python, Julia and
    /// MATLAB.
    bool functions = false;
};

/// cpp, c, fortran, python, julia, matlab and latex.
std::vector<std::string_view> languages();

/// This does not verify the table. Throws InputError for an unknown language, an unusable identifier,
/// or a coefficient that is too large for a double.
std::string emit(const Table& table, std::string_view language, const EmitOptions& options = {});

/// A name such as diag-3-6 as an identifier that every language takes.
std::string identifier_for(std::string_view name);

}  // namespace byparts::exact
