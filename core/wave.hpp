// The wave exp(-i k x), entering at the left end of a grid and leaving at the right.
#pragma once

#include "byparts/core/bound.hpp"
#include "byparts/core/floating.hpp"

namespace byparts::exact {

/// (A + s^m H + s^(m-1) E) u = c s^(m-1) e, with s = i k. E has a 1 at each of the c ends that take a
/// penalty. For u_t + u_x = 0, A is Q or Q_minus and c = 1. The wave equation has c = 2, and A is M, or both
/// halves of a staggered pair.
struct WaveProblem {
    WaveProblem(const TableFields<double>& table, int nodes);

    /// The grid of the wave error: 64 nodes, unless the closures need more.
    static int nodes_for(const Table& table);

    /// k times the mean spacing.
    static std::vector<double> wave_numbers();

    /// Adds a multiple of the entries of a problem on the same points.
    void add(double factor, const WaveProblem& other);

    /// Complex vectors are the real part above the imaginary.
    struct Response {
        double frequency = 0;
        MatrixXd system;
        VectorXd wave;
        VectorXd error;
        Eigen::Vector2d stencil_error = Eigen::Vector2d::Zero();
        double size = 0;  ///< Of both errors; of the first in the norm H, and per unit of length.
    };
    [[nodiscard]] Response response(double wave_number) const;

    /// (A + s^m H) u.
    [[nodiscard]] VectorXd applied(double frequency, const VectorXd& u) const;

    /// The stencil at the boundary on a wave, as much as a penalty term passes on to the solution.
    [[nodiscard]] Eigen::Vector2d stencil_on(const Response& r) const;

    /// The geometric mean of the sizes.
    [[nodiscard]] double wave_error() const;

    MatrixXd norm;
    MatrixXd product;  ///< A.
    VectorXd stencil;  ///< For du/dx at the boundary, or for u there on the dual grid; else 0.
    VectorXd x;        ///< The nodes, and then any dual points.
    int last_node = 0;
    int derivative = 1;
    bool two_way = false;
};

}  // namespace byparts::exact
