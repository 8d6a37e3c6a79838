#include "byparts/core/measures.hpp"

#include "byparts/core/floating.hpp"
#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {

int measuring_nodes(const Table& table) {
    return std::max({201, 4 * table.width() + 1, minimum_nodes(table)});
}

std::optional<double> operator_norm(const Table& table, int nodes) {
    const auto lower = cholesky(to_eigen(assemble_norm(table, nodes)));
    if (!lower) return std::nullopt;
    const MatrixXd half = solve_lower(*lower, to_eigen(assemble_product(table, nodes)));
    const MatrixXd square = gram(solve_lower(*lower, half.transpose()));
    if (!square.allFinite()) return std::nullopt;
    return std::sqrt(eigenvalues(square).maxCoeff());
}

double boundary_error(const Table& table, int degree) {
    const RationalMatrix rows = in_form(table, Form::derivative).rows;
    const RationalVector nodes = table.first_nodes(std::max(column_count(rows), length(rows)));
    RationalVector errors;
    for (int i = 0; i < length(rows); ++i) {
        RationalVector offsets = nodes;
        for (Rational& x : offsets) x = power(x - nodes[i], degree);
        errors.push_back(power_sums(rows[i], offsets, 2).back() / Rational(factorial(degree)));
    }
    const DoubleVector e = to_doubles(errors);
    double total = 0;
    for (int i = 0; i < length(e); ++i) {
        for (int j = 0; j < length(e); ++j) total += e[i] * to_double(table.norm_entry(i, j)) * e[j];
    }
    return std::sqrt(total);
}

double norm_condition(const Table& table) {
    const VectorXd spectrum =
        table.full_norm.empty() ? to_eigen(table.diagonal_norm) : eigenvalues(to_eigen(table.full_norm));
    return std::max(spectrum.maxCoeff(), 1.0) / std::min(spectrum.minCoeff(), 1.0);
}

}  // namespace byparts::exact
