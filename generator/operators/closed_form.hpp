// Q for a given diagonal norm, without solving for its r^2 entries together.
#pragma once

#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// Completes a table that has its orders, nodes and a positive diagonal norm that meets Proposition 2.
/// The objective is `error` or `bandwidth`.
void complete_operator(Table& table, OperatorObjective objective);

/// The entry of Q that spare freedom is spent on approaching: the stencil's, scaled down beside a small
/// weight, where it would otherwise dominate the operator norm.
double preferred_entry(const Table& table, int i, int j);

}  // namespace byparts::exact
