// The routines of `emit --functions`. Each language has a text for a grid and one for an operator, with
// blanks.
#pragma once

#include <map>

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// "$name$" in a text stands for the value of that name.
using Blanks = std::map<std::string, std::string>;

struct Routines {
    std::vector<Blanks> grids;
    std::vector<Blanks> operators;
};

/// Throws InputError for a table that the routines cannot serve.
Routines routines_of(const Table& table, int least_nodes);

/// A line of a text that starts with "?name " is kept only if that blank is not empty, and one with "?!name "
/// only if it is.
struct RoutineTexts {
    std::string_view grid;
    std::string_view constant_row;
    std::string_view variable_row;
    std::string_view use_of_row;
};

extern const RoutineTexts c_routines;
extern const RoutineTexts fortran_routines;
extern const RoutineTexts python_routines;
extern const RoutineTexts julia_routines;
extern const RoutineTexts matlab_routines;

std::string routines_text(const Routines& routines, const RoutineTexts& texts, const std::string& identifier);

}  // namespace byparts::exact
