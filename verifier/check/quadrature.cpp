#include "byparts/verifier/check/quadrature.hpp"

#include <numeric>

#include "byparts/core/integers.hpp"

namespace byparts::exact {
namespace {

/// Entry (b, a) is sum_ij x_i^a rows[i][j] x_j^b, for a, b < count.
template <class Number>
RowsOf<Number> double_power_sums(const std::map<int, std::vector<Number>>& rows,
                                 const std::vector<Number>& nodes, int count) {
    RowsOf<Number> columns(count);
    std::vector<Number> row_nodes;
    for (const auto& [i, row] : rows) {
        const std::vector<Number> sums = power_sums(row, nodes, count);
        for (int b = 0; b < count; ++b) columns[b].push_back(sums[b]);
        row_nodes.push_back(nodes[i]);
    }
    for (std::vector<Number>& column : columns) column = power_sums(column, row_nodes, count);
    return columns;
}

}  // namespace

// For f(x) = F(x + 1) - F(x), the sum over the plain nodes a, a + 1, ... telescopes to -F(a), and the
// integral from 0 to minus that of F over [0, 1], both up to terms at the other end. Take F = x^(k+1) /
// (k+1).
template <class Number>
std::vector<Number> quadrature_residuals(const HalfLine<Number>& norm, int count) {
    const HalfGrid<Number>& grid = *norm.to();
    const int plain = norm.first_row_past(grid.last_listed());
    std::vector<Number> weights;
    for (int i = 0; i < plain; ++i)
        weights.push_back(std::accumulate(norm.values(i).begin(), norm.values(i).end(), Number{}));
    const std::vector<Number> ahead = power_sums(weights, grid.points(0, plain, Number(-1)), count + 1);
    weights.push_back(Number(1));
    const std::vector<Number> here = power_sums(weights, grid.points(0, plain + 1), count + 1);
    std::vector<Number> residuals;
    for (int k = 0; k < count; ++k)
        residuals.push_back((ahead[k + 1] - here[k + 1] + Number(fraction(1, k + 2))) *
                            Number(fraction(1, k + 1)));
    return residuals;
}

// With p = x^a and q = x^b on the corner, whose Q is skew but for Q_00 = -1/2, and C the stencil entries
// right of it: p^T H q' + q^T H p' = p^T C q + q^T C p - p(x_0) q(x_0).
template <class Number>
RowsOf<Number> norm_residuals(const HalfLine<Number>& norm, const std::vector<Number>& stencil, int tau) {
    const HalfLine<Number> interior = closure<Number>(norm.to(), {}, stencil);
    const int size = std::max(norm.corner(), interior.first_row_past(norm.to()->last_listed()));
    const std::vector<Number> nodes = norm.to()->points(0, interior.end(size));
    std::vector<Number> diagonal;
    std::map<int, std::vector<Number>> off_diagonal;
    std::map<int, std::vector<Number>> coupling;
    for (int i = 0; i < size; ++i) {
        diagonal.push_back(norm(i, i));
        if (norm.values(i).size() > 1) (off_diagonal[i] = norm.values(i))[i] = Number{};
        if (interior.end(i) > size) coupling[i].resize(size);
        for (int j = size; j < interior.end(i); ++j) coupling[i].push_back(interior(i, j));
    }
    const RowsOf<Number> coupled = double_power_sums(coupling, nodes, tau + 1);
    const RowsOf<Number> block = double_power_sums(off_diagonal, nodes, tau + 1);
    const std::vector<Number> moments = power_sums(diagonal, nodes, 2 * tau);
    const std::vector<Number> corner = power_sums(std::vector<Number>{Number(1)}, nodes, 2 * tau + 1);
    const auto one_way = [&](int a, int b) {
        return (b == 0 ? Number{} : Number(b) * (moments[a + b - 1] + block[b - 1][a])) - coupled[b][a];
    };
    RowsOf<Number> residuals(tau + 1);
    for (int a = 0; a <= tau; ++a) {
        for (int b = 0; b <= tau; ++b) residuals[a].push_back(one_way(a, b) + one_way(b, a) + corner[a + b]);
    }
    return residuals;
}

template std::vector<Rational> quadrature_residuals(const HalfLine<Rational>&, int);
template std::vector<Enclosure> quadrature_residuals(const HalfLine<Enclosure>&, int);
template RowsOf<Rational> norm_residuals(const HalfLine<Rational>&, const std::vector<Rational>&, int);
template RowsOf<Enclosure> norm_residuals(const HalfLine<Enclosure>&, const std::vector<Enclosure>&, int);

}  // namespace byparts::exact
