#include "byparts/core/measures.hpp"

#include "byparts/core/bound.hpp"
#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/wave.hpp"

namespace byparts::exact {

int measuring_nodes(const Table& table) {
    return std::max({201, 4 * table.width() + 1, minimum_nodes(table)});
}

std::optional<double> operator_norm(const Table& table, int nodes) {
    const TableFields<Rational> fields(table);
    const auto dense = [&](const Bounded<Rational>& a) {
        MatrixXd matrix =
            MatrixXd::Zero(point_count(fields, a.to, nodes), point_count(fields, a.from, nodes));
        for_each_on_grid(
            a, static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()),
            [&](int i, int j, int sign, const Rational& entry) { matrix(i, j) = sign * to_double(entry); });
        return matrix;
    };
    const auto factor = [&](Side side) {
        return cholesky(dense({fields.norm(side), fields.norm(side), 1, side, side}));
    };
    double largest = 0;
    for (const Bounded<Rational>& a :
         is_operator(table.kind) ? bounded_matrices(fields) : std::vector<Bounded<Rational>>()) {
        const auto to = factor(a.to);
        const auto from = a.to == a.from ? to : factor(a.from);
        if (!to || !from) return std::nullopt;
        const MatrixXd square = gram(solve_lower(*from, solve_lower(*to, dense(a)).transpose()));
        if (!square.allFinite()) return std::nullopt;
        largest = std::max(largest, eigenvalues(square).maxCoeff());
    }
    if (!table.right.empty())
        largest = std::max(largest, std::pow(operator_norm(table.right.front(), nodes).value_or(0), 2));
    return std::sqrt(largest);
}

std::optional<Rational> stated_operator_norm(const Table& table, int least_nodes) {
    const int derivative = describe(table.kind).derivative;
    if ((derivative != 1 && derivative != 2) || !table.right.empty()) return std::nullopt;
    double largest = 0;
    for (const int nodes : {least_nodes, least_nodes + 1, measuring_nodes(table)}) {
        const auto norm = operator_norm(table, nodes);
        if (!norm || !(*norm > 0)) return std::nullopt;
        largest = std::max(largest, *norm);
    }
    // The room covers longer grids. It is no round number, so that round-off seldom changes a digit.
    const Rational bound(1.000577 * largest);
    const Rational unit = power(10, decimal_exponent(bound) - 3);
    return Rational(floor_of(bound / unit) + 1) * unit;
}

double boundary_error(const Table& table, int degree) {
    const TableFields<Rational> fields(table);
    const bool has_blocks = fields.kind().has(Field::blocks);
    const HalfLine<Rational> rows =
        has_blocks
            ? fields.inverse_norm() * (stiffness_of(fields) + fields.first_row(table.boundary_derivative))
            : TableFields<Rational>(in_form(table, Form::derivative)).written(Field::rows);
    RationalVector errors;
    for (int i = 0; i < (has_blocks ? rows.corner() : closure_width(table, Field::rows)); ++i) {
        RationalVector offsets = rows.from()->points(rows.first(i), rows.end(i), rows.to()->point(i));
        for (Rational& x : offsets) x = power(x, degree);
        errors.push_back(dot(rows.values(i), offsets) / Rational(factorial(degree)));
    }
    const DoubleVector e = to_doubles(errors);
    double total = 0;
    for (int i = 0; i < length(e); ++i) {
        for (int j = 0; j < length(e); ++j) total += e[i] * to_double(table.norm_entry(i, j)) * e[j];
    }
    return std::sqrt(total);
}

std::optional<double> wave_error(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    if (kind.derivative != 1 || kind.dual != DualGrid::none || !table.right.empty()) return std::nullopt;
    const TableFields<double> fields(table,
                                     [](const Place& /*place*/, const Rational& x) { return to_double(x); });
    const double error = WaveProblem(fields, WaveProblem::nodes_for(table)).wave_error();
    return std::isfinite(error) ? std::optional(error) : std::nullopt;
}

double norm_condition(const Table& table) {
    const VectorXd spectrum =
        table.full_norm.empty() ? to_eigen(table.diagonal_norm) : eigenvalues(to_eigen(table.full_norm));
    return std::max(spectrum.maxCoeff(), 1.0) / std::min(spectrum.minCoeff(), 1.0);
}

}  // namespace byparts::exact
