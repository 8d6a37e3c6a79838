// Puts a table of any kind together from the arrays that could be its parts. The kind's own conditions
// choose.
#pragma once

#include <functional>

#include "byparts/audit/corners.hpp"
#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// One way to supply a part.
struct Choice {
    std::function<void(Draft&)> apply;  ///< The draft says which end is wanted.
    int piece = -1;
};

/// For each part in the order in which they are applied, its choices, the likeliest first.
struct Plan {
    Kind kind;
    std::vector<std::vector<Choice>> parts;
};

/// The left end and the right one, from the choices that fit best. Empty if a part has none.
std::vector<Draft> assemble(const Plan& plan, double noise);

/// How many conditions of low degree fail. `pairs` counts those that any such table meets, and `higher` the
/// next.
Fit fit_by_conditions(const Draft& draft);

/// Gives a field these rows, continued by the draft's stencil, and without the last ones that only repeat it.
void set_rows(Draft& draft, Field field, const Corner& corner, const Rational& scale);

/// The diagonal norms with which the two operators of a pair are adjoint. Nothing changes if there are none.
void solve_for_norms(Draft& draft);

exact::Table values_of(const Draft& draft);

}  // namespace byparts::audit
