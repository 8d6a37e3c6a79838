// From a semidefinite matrix on the half line to a small one that can be strictly definite.
#pragma once

#include "byparts/core/floating.hpp"
#include "byparts/core/half_line.hpp"

namespace byparts::exact {

MatrixXd dense_corner(const HalfLine<double>& a, int rows, int columns);

/// [[a, b], [b^T, c]].
MatrixXd bordered(const MatrixXd& a, const MatrixXd& b, const MatrixXd& c);

/// Eliminates all but a corner from a symmetric matrix. Its stencil is g^T g for a spectral factor g, and the
/// later nodes can cancel every copy of g that reaches them.
class Tail {
  public:
    /// The stencil's symbol must be positive but for a zero at frequency 0.
    explicit Tail(RationalVector stencil);

    /// It is semidefinite exactly if the whole is. Outside a square of `width`, the matrix must be its
    /// stencil.
    [[nodiscard]] MatrixXd corner(const HalfLine<double>& a, std::optional<int> width = {}) const;

  private:
    VectorXd factor_;
};

/// A matrix that annihilates the polynomials below a degree is semidefinite if it is on these columns: the
/// unit vectors of all nodes but a few.
MatrixXd without_polynomials(const RationalVector& nodes, int degree);

/// x^degree / degree! and its derivative, less the lower powers that make it small on the nodes.
std::pair<VectorXd, VectorXd> small_polynomial(const RationalVector& nodes, int degree);

/// basis^T a basis, where the rows of a past those of the basis stay as they are.
MatrixXd restricted(const MatrixXd& a, const MatrixXd& basis);

}  // namespace byparts::exact
