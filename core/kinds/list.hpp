// Every kind of table. Each has its description in core/kinds/NAME.cpp, and its conditions in
// verifier/check/kinds/NAME.cpp. Programs may hold the enumerators as numbers, so a new kind goes last.
#pragma once

#define BYPARTS_KINDS(KIND)          \
    KIND(rule)                       \
    KIND(norm)                       \
    KIND(first_derivative)           \
    KIND(upwind)                     \
    KIND(second_derivative)          \
    KIND(impossibility)              \
    KIND(dissipation)                \
    KIND(variable_second_derivative) \
    KIND(staggered)                  \
    KIND(interpolation)              \
    KIND(third_derivative)           \
    KIND(fourth_derivative)          \
    /* the end of the list */
