// Well-scaled double coordinates for an exact family, and the way back to short fractions.
#pragma once

#include "byparts/core/floating.hpp"
#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

/// Some affine forms of a family's members take the values centre + axes * coordinates. The axes are
/// orthonormal.
class Chart {
  public:
    /// The forms must tell all members apart. The centre is the member whose forms are nearest `aim`.
    Chart(AffineFamily family, std::vector<AffineForm> forms, const DoubleVector& aim);

    [[nodiscard]] const VectorXd& centre() const { return centre_; }
    [[nodiscard]] const MatrixXd& axes() const { return axes_; }

    /// A member near these coordinates, whose parameters are short decimals. Each moves the forms by at most
    /// `error`.
    [[nodiscard]] RationalVector member(const VectorXd& coordinates, double error) const;

    [[nodiscard]] VectorXd forms_of(const RationalVector& member) const {
        return to_eigen(exact_forms(member));
    }

  private:
    [[nodiscard]] RationalVector exact_forms(const RationalVector& member) const;
    [[nodiscard]] RationalMatrix images() const;

    AffineFamily family_;
    std::vector<AffineForm> forms_;
    OrthogonalBasis basis_;
    RationalVector centre_coordinates_;
    VectorXd centre_;
    MatrixXd axes_;
};

}  // namespace byparts::exact
