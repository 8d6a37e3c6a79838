// The bridge between exact, ill-conditioned bases (powers of x, free parameters) and searches in double.
// It only proposes: nothing that it returns is trusted.
#pragma once

#include <functional>
#include <memory>

#include "byparts/core/linear_system.hpp"

namespace byparts::exact {

using DoubleVector = std::vector<double>;
using DoubleMatrix = std::vector<DoubleVector>;

DoubleVector to_doubles(const RationalVector& values);
RationalVector to_rationals(const DoubleVector& values);

/// Chooses a number within `window` of `value`.
using Rounding = std::function<Rational(const Rational& value, const Rational& window)>;

/// The decimal with the fewest places in the window.
Rational shortest_decimal(const Rational& value, const Rational& window);

/// Gram-Schmidt, a_k = sum_{l <= k} R_lk q_l, at a precision that grows with the cancellation that it meets.
class OrthogonalBasis {
  public:
    /// The vectors a_k must be independent and equally long. `spare_bits` of precision survive the
    /// cancellation.
    explicit OrthogonalBasis(const RationalMatrix& vectors, int spare_bits = 96);

    /// The q_k.
    [[nodiscard]] DoubleMatrix unit_vectors() const;

    /// The q_k . x.
    [[nodiscard]] RationalVector project(const RationalVector& x) const;

    /// The q_k . x, given the a_k . x.
    [[nodiscard]] RationalVector convert_products(const RationalVector& products) const;

    /// The z with sum z_k a_k = sum c_k q_k. With a rounding, each z_k is rounded in turn and the others make
    /// up for it (Babai's nearest plane), so that each moves the sum by at most `error`.
    [[nodiscard]] RationalVector combination(const RationalVector& c, const Rounding& rounding = {},
                                             const Rational& error = 0) const;

  private:
    struct Factors;
    std::shared_ptr<const Factors> factors_;
};

}  // namespace byparts::exact
