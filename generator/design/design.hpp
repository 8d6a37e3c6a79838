#pragma once

#include <functional>

#include "byparts/core/floating.hpp"
#include "byparts/generator/design/blueprint.hpp"

namespace byparts::exact {

/// A matrix that is affine in the entries of a table.
using MatrixOf = std::function<MatrixXd(const TableFields<double>&)>;

/// What a kind asks of its table. The norm, the bound and the errors are the same for all kinds.
struct Design {
    Blueprint blueprint;
    std::vector<MatrixOf> definite;
    /// With t added to its last entry, it is definite if the borrowing is above 1 / t.
    MatrixOf borrowing;
    /// The error is that of a wave in a run, and not the leading terms of the boundary rows.
    bool fits_waves = false;
    /// Completes the exact member. Nothing if that fails.
    std::function<std::optional<Table>(Table)> finish = [](Table table) { return table; };
};

/// The part of a corner that is not 0 on the polynomials below a degree. Its last `extra` rows are no nodes.
MatrixOf off_polynomials(MatrixOf corner, const Brief& brief, int degree, int extra = 0);

Design upwind_design(const Brief& brief);
Design second_derivative_design(const Brief& brief);
Design variable_design(const Brief& brief);
Design staggered_design(const Brief& brief);
Design interpolation_design(const Brief& brief);

/// It has no parameters. The brief must have its norm.
Table dissipation_table(const Brief& brief);

}  // namespace byparts::exact
