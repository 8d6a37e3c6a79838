// The problem of the wave error for one wave number and grid, fast enough for a search.
#pragma once

#include "byparts/generator/uneven/closure.hpp"

namespace byparts::exact::uneven {

struct Wave {
    double number;  ///< Times the mean spacing.
    int nodes;
    double usual_error = 1;  ///< What its error is measured against.
};

/// What all waves need of a closure.
struct Ends {
    explicit Ends(Closure of);

    Closure closure;
    WideVector x;
    WideMatrix inflow;   ///< The rows of Q_minus, with the penalty.
    WideMatrix outflow;  ///< Those at the far end, mirrored.
};

/// Solves (i k H + Q_minus + e0 e0^T) u = e0 for the error of u, by banded elimination.
class Advected {
  public:
    Advected(const Ends& ends, Wave wave);

    /// Real parts and then imaginary, weighted so that its length is the error in H per unit of length.
    [[nodiscard]] VectorXd error() const;

    /// To first order, a column of `error` for each of these closures nearby, less its own.
    [[nodiscard]] MatrixXd changes(const std::vector<Ends>& nearby) const;

  private:
    using Complex = std::complex<double>;
    using Rows = Eigen::Matrix<Complex, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

    /// e0 less the matrix times the wave with this error.
    [[nodiscard]] Eigen::VectorXcd residual(const Ends& ends, const Eigen::VectorXcd& error) const;
    [[nodiscard]] VectorXd roots_of_weights(const Ends& ends) const;
    [[nodiscard]] Wide frequency(const Ends& ends) const;
    void factorise(const Ends& ends);
    void solve(Rows& sides) const;
    Complex& entry(int i, int j) { return band_(i, j - i + width_); }
    [[nodiscard]] Complex entry(int i, int j) const { return band_(i, j - i + width_); }

    Wave wave_;
    int width_;
    Wide frequency_;
    Rows band_;
    std::vector<int> pivots_;
    std::vector<int> row_ends_;
    std::vector<int> column_ends_;
    VectorXd roots_;
    Eigen::VectorXcd error_;
};

}  // namespace byparts::exact::uneven
