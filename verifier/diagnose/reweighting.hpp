// A large model is sparse: a condition tests one row, or one pair of entries. This solves it in time that
// grows with its number of entries.
#pragma once

#include "byparts/verifier/diagnose/linear_model.hpp"

namespace byparts::exact {

/// In units of the model's scale.
struct Reweighted {
    std::optional<VectorXd> step;  ///< Of the variables, and then the slacks. Empty if none was found.
    VectorXd dual;                 ///< Weights of the model's rows,
    double least = 0;              ///< which show that no step is smaller than this.
};

/// Least squares, repeated with more weight on the largest changes (Lawson's method), which tends to the
/// least maximum.
Reweighted fit_by_reweighting(const LinearModel& model);

}  // namespace byparts::exact
