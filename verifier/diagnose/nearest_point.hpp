#pragma once

#include "byparts/verifier/diagnose/linear_model.hpp"

namespace byparts::exact {

/// The change of the variables, least in the maximum norm, that makes a model's residuals 0.
struct NearestPoint {
    RationalVector step;
    Rational size;
    /// The dual solution: if any combination of the conditions refutes, this one does.
    RationalVector multipliers;
};

/// For a large model it is only nearly the least. Empty when the search breaks down.
std::optional<NearestPoint> nearest_point(const LinearModel& model);

}  // namespace byparts::exact
