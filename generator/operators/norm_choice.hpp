// A positive definite norm from a family of closures, or the proof that it has none.
#pragma once

#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

struct NormChoice {
    Status status = Status::undecided;
    AffineFamily operators;       ///< If found: the members with the chosen norm.
    RationalMatrix norm_weights;  ///< If impossible: for ClosureSystem::certificate.
    bool near_optimal = false;
    std::vector<std::string> notes;
};

/// A diagonal norm gets the objective, and is decided exactly. A full one gets the least condition number.
NormChoice choose_norm(const ClosureSystem& system, WeightObjective objective);

}  // namespace byparts::exact
