// A small dense semidefinite solver in double precision. It only proposes.
#pragma once

#include "byparts/core/floating.hpp"

namespace byparts::exact {

/// constant + sum_k y_k slopes[k] is to be positive definite. An empty slope is 0.
struct MatrixInequality {
    MatrixXd constant;
    std::vector<MatrixXd> slopes;

    [[nodiscard]] MatrixXd value(const VectorXd& y) const;
};

/// Minimise cost . y + |offset + jacobian y|^2 under the inequalities. The square may be left out.
struct SemidefiniteProgram {
    VectorXd cost;
    std::vector<MatrixInequality> inequalities;
    VectorXd offset;
    MatrixXd jacobian;
};

/// Whether a point of this cost will do, given an estimate of the least cost (-infinity while there is none).
using StoppingRule = std::function<bool(double cost, double lower_bound)>;

/// Lowers the cost from a start that meets the inequalities strictly, as every later point then does.
/// `scale` is a guess at how far it can fall. A primal-dual method with Nesterov-Todd scaling.
/// `multipliers` gets the dual solution: a definite matrix for each inequality.
VectorXd minimise(const SemidefiniteProgram& program, VectorXd start, double scale,
                  const StoppingRule& good_enough, std::vector<MatrixXd>* multipliers = nullptr);

}  // namespace byparts::exact
