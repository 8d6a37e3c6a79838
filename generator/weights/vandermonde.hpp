// Weights with given moments, in O(n^2) multiplications of a long integer by a short one.
#pragma once

#include "byparts/core/integers.hpp"

namespace byparts::exact {

/// sum_v c_v nodes[v]^k = moments[k] for each k. The nodes are distinct.
struct MomentSystem {
    RationalVector nodes;
    RationalVector moments;
};

/// The same after both sides are scaled to integers: sum_v c_v nodes[v]^k = moments[k] / denominator.
struct IntegerSystem {
    explicit IntegerSystem(const MomentSystem& system);

    IntegerVector nodes;
    IntegerVector moments;
    Integer denominator;
};

/// For each node i, the functional with these moments applied to the product of x - x_j over j != i.
/// There are as many moments as nodes.
IntegerVector lagrange_numerators(const IntegerVector& nodes, IntegerVector moments);

/// The product of x_i - x_j over j != i.
Integer lagrange_denominator(const IntegerVector& nodes, int i);

/// The solution of a square system: the functional applied to each Lagrange polynomial.
RationalVector interpolatory_weights(const MomentSystem& system);

/// The Lagrange polynomial of node i, up to a positive factor.
RationalVector lagrange_polynomial(RationalVector nodes, int i);

/// The order - 1 end weights of Gregory's rule: the square system on the nodes 0, 1, 2, ..., by a shorter
/// way.
RationalVector gregory_weights(int order);

}  // namespace byparts::exact
