// u_t + u_x = 0 in its periodic state, with a penalty at the inflow: (i k H + Q + e e^T) u = e.
#pragma once

#include "byparts/core/bound.hpp"
#include "byparts/core/floating.hpp"

namespace byparts::exact {

/// A first derivative, or D_minus, on a grid with both its ends.
struct Advection {
    Advection(const TableFields<double>& table, int nodes);

    /// The grid of the wave error: 64 nodes, unless the closures need more.
    static int nodes_for(const Table& table);

    /// k times the mean spacing.
    static std::vector<double> wave_numbers();

    /// Complex vectors are the real part above the imaginary.
    struct Response {
        double frequency = 0;
        MatrixXd system;  ///< i k H + Q + e e^T.
        VectorXd solution;
        VectorXd error;
        double size = 0;  ///< Of the error, in the norm H and per unit of length.
    };
    [[nodiscard]] Response response(double wave_number) const;

    /// The geometric mean of the sizes.
    [[nodiscard]] double wave_error() const;

    MatrixXd norm;
    MatrixXd product;
    VectorXd x;
};

}  // namespace byparts::exact
