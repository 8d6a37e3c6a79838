#include "byparts/core/wave.hpp"

#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

constexpr double penalty_share = 0.2;

}  // namespace

WaveProblem::WaveProblem(const TableFields<double>& table, int nodes)
    : last_node(nodes - 1), derivative(table.kind().derivative) {
    const bool staggered = table.kind().dual == DualGrid::staggered;
    const int duals = staggered ? point_count(table, Side::dual, nodes) : 0;
    two_way = staggered || derivative == 2;
    norm = product = MatrixXd::Zero(nodes + duals, nodes + duals);
    stencil = x = VectorXd::Zero(nodes + duals);
    const double span = table.grid()->point(nodes / 2) + table.grid()->point((nodes - 1) / 2);
    const auto lay_out = [&](Side side, int first, int count) {
        const HalfGrid<double>& grid = *table.grid(side);
        for (int i = 0; i < count; ++i)
            x(first + i) = 2 * i < count ? grid.point(i) : span - grid.point(count - 1 - i);
        for_each_on_grid<double>(
            {table.norm(side), table.norm(side)}, count, count,
            [&](int i, int j, int /*sign*/, double entry) { norm(first + i, first + j) = entry; });
    };
    lay_out(Side::nodes, 0, nodes);
    if (staggered) {
        lay_out(Side::dual, nodes, duals);
        for_each_on_grid(bounded_matrices(table).back(), duals, nodes,
                         [&](int i, int j, int sign, double entry) {
                             product(j, nodes + i) = -(product(nodes + i, j) = sign * entry);
                         });
    } else {
        Bounded<double> a = bounded_matrices(table).front();
        std::swap(a.left, a.right);
        for_each_on_grid(a, nodes, nodes,
                         [&](int i, int j, int sign, double entry) { product(i, j) = sign * entry; });
    }
    const std::vector<double> own = table.list(staggered ? Field::dual_boundary : Field::boundary_derivative);
    std::copy(own.begin(), own.end(), stencil.begin() + (staggered ? nodes : 0));
}

int WaveProblem::nodes_for(const Table& table) { return std::max(64, minimum_nodes(table)); }

std::vector<double> WaveProblem::wave_numbers() {
    std::vector<double> numbers;
    for (int j = 1; j <= 6; ++j) numbers.push_back(std::pow(2, -j / 2.0));
    return numbers;
}

void WaveProblem::add(double factor, const WaveProblem& other) {
    norm += factor * other.norm;
    product += factor * other.product;
    stencil += factor * other.stencil;
}

VectorXd WaveProblem::applied(double frequency, const VectorXd& u) const {
    const auto parts = u.reshaped(x.size(), 2);
    MatrixXd weighted = frequency * times(norm, parts);
    if (derivative == 2) weighted *= -frequency;
    if (derivative == 1) weighted.col(0).swap(weighted.col(1) *= -1);
    return (times(product, parts) + weighted).reshaped();
}

Eigen::Vector2d WaveProblem::stencil_on(const Response& r) const {
    return penalty_share / std::pow(r.frequency, derivative - 1) *
           Eigen::Vector2d(stencil.dot(r.wave.head(x.size())), stencil.dot(r.wave.tail(x.size())));
}

WaveProblem::Response WaveProblem::response(double wave_number) const {
    const Eigen::Index n = x.size();
    const double span = x(last_node);
    const double k = wave_number * last_node / span;
    Response r{k, MatrixXd(2 * n, 2 * n), VectorXd(2 * n)};
    MatrixXd ends = MatrixXd::Zero(n, n);
    ends(0, 0) = 1;
    ends(last_node, last_node) = two_way ? 1 : 0;
    if (derivative == 1) r.system << product + ends, -k * norm, k * norm, product + ends;
    if (derivative == 2) r.system << product - k * k * norm, -k * ends, k * ends, product - k * k * norm;
    const VectorXd forcing =
        ends.trace() * std::pow(k, derivative - 1) * VectorXd::Unit(2 * n, (derivative - 1) * n);
    r.wave << (k * x).array().cos(), -(k * x).array().sin();
    r.error = solve_general(r.system, forcing - r.system * r.wave);
    if (two_way)
        r.stencil_error = stencil_on(r) - penalty_share * Eigen::Vector2d(2 - derivative, 1 - derivative);
    r.size = std::sqrt(
        (r.error.head(n).dot(norm * r.error.head(n)) + r.error.tail(n).dot(norm * r.error.tail(n))) / span +
        r.stencil_error.squaredNorm());
    return r;
}

double WaveProblem::wave_error() const {
    const std::vector<double> numbers = wave_numbers();
    double logarithms = 0;
    for (const double number : numbers) logarithms += std::log(response(number).size);
    return std::exp(logarithms / length(numbers));
}

}  // namespace byparts::exact
