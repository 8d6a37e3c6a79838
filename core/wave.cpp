#include "byparts/core/wave.hpp"

#include "byparts/core/operator.hpp"

namespace byparts::exact {

Advection::Advection(const TableFields<double>& table, int nodes)
    : norm(MatrixXd::Zero(nodes, nodes)), product(norm), x(nodes) {
    const Field field = table.kind().mirror_of(Field::rows);
    const auto into = [](MatrixXd& matrix) {
        return [&matrix](int i, int j, int sign, double entry) { matrix(i, j) = sign * entry; };
    };
    for_each_on_grid<double>({table.norm(), table.norm()}, nodes, nodes, into(norm));
    for_each_on_grid<double>({table.product(field), table.product(Field::rows), -1}, nodes, nodes,
                             into(product));
    const HalfGrid<double>& grid = *table.grid();
    const double span = grid.point(nodes / 2) + grid.point((nodes - 1) / 2);
    for (int i = 0; i < nodes; ++i) x(i) = 2 * i < nodes ? grid.point(i) : span - grid.point(nodes - 1 - i);
}

int Advection::nodes_for(const Table& table) { return std::max(64, minimum_nodes(table)); }

std::vector<double> Advection::wave_numbers() {
    std::vector<double> numbers;
    for (int j = 1; j <= 6; ++j) numbers.push_back(std::pow(2, -j / 2.0));
    return numbers;
}

Advection::Response Advection::response(double wave_number) const {
    const Eigen::Index n = x.size();
    const double span = x(n - 1);
    Response r{wave_number * static_cast<double>(n - 1) / span, MatrixXd(2 * n, 2 * n), VectorXd(2 * n)};
    r.system << product, -r.frequency * norm, r.frequency * norm, product;
    r.system(0, 0) += 1;
    r.system(n, n) += 1;
    r.solution << (r.frequency * x).array().cos(), -(r.frequency * x).array().sin();
    r.error = solve_general(r.system, VectorXd::Unit(2 * n, 0) - r.system * r.solution);
    r.solution += r.error;
    r.size = std::sqrt(
        (r.error.head(n).dot(norm * r.error.head(n)) + r.error.tail(n).dot(norm * r.error.tail(n))) / span);
    return r;
}

double Advection::wave_error() const {
    const std::vector<double> numbers = wave_numbers();
    double logarithms = 0;
    for (const double number : numbers) logarithms += std::log(response(number).size);
    return std::exp(logarithms / length(numbers));
}

}  // namespace byparts::exact
