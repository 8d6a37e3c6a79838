// Operators on uneven nodes in floating point, and coordinates on the set of those that meet the conditions.
#pragma once

#include "byparts/core/floating.hpp"

namespace byparts::exact::uneven {

/// The errors at order 16 are near the round-off of a double.
using Wide = long double;
using WideVector = Eigen::Matrix<Wide, Eigen::Dynamic, 1>;
using WideMatrix = Eigen::Matrix<Wide, Eigen::Dynamic, Eigen::Dynamic>;

/// Q_minus and Q_plus are a central Q plus and minus Delta^T B Delta, where Delta takes differences of order
/// `reach`. Past a corner, B is `interior_damping` times the identity. For a first derivative it is 0.
struct Closure {
    /// Trapezoidal weights and the stencil, on even nodes. It meets no conditions yet.
    Closure(const RationalVector& minus_stencil, int accuracy, int width);

    /// This one with more rows, as a guess at one of another order or width.
    [[nodiscard]] Closure extended_to(Closure blank) const;

    [[nodiscard]] int width() const { return static_cast<int>(weights.size()); }
    [[nodiscard]] int reach() const { return static_cast<int>(central.size()) - 1; }
    [[nodiscard]] WideVector nodes(int count) const;

    /// The last of so many nodes.
    [[nodiscard]] Wide span(int count) const { return 2 * (gaps.sum() - gaps.size()) + (count - 1); }

    /// The first rows of Q_minus for `sign` 1, and of Q_plus for -1, as far as they reach.
    [[nodiscard]] WideMatrix rows(int sign, int count) const;

    /// All that can vary, as one vector.
    [[nodiscard]] VectorXd entries() const;

    /// The least change of the weights, and then of `skew`, that meets the conditions on these gaps.
    void project();

    int boundary_order;
    WideVector central;  ///< The skew part of the stencil, from its centre on.
    Wide interior_damping = 0;
    WideVector gaps;  ///< All that the interior rows leave free.
    WideVector weights;
    WideMatrix skew;
    WideMatrix damping;  ///< The corner of B, in units of `interior_damping`.
};

/// Coordinates near a closure: first the nodes that may move, and then those in which the conditions are
/// linear.
class Chart {
  public:
    Chart(Closure centre, int held_gaps);

    [[nodiscard]] int gap_count() const { return static_cast<int>(centre_.gaps.size()) - held_gaps_; }
    [[nodiscard]] int size() const;
    [[nodiscard]] Closure at(const VectorXd& step) const;

  private:
    Closure centre_;
    int held_gaps_;
    WideMatrix spare_weights_;  ///< Orthonormal changes that the conditions do not see.
    WideMatrix spare_vectors_;  ///< Orthonormal, and orthogonal to the polynomials.
};

Wide to_wide(const Rational& x);
Rational to_rational(Wide x);

}  // namespace byparts::exact::uneven
