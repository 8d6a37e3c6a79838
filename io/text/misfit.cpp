#include "byparts/io/text/misfit.hpp"

#include <cmath>

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/orthogonal_basis.hpp"

namespace byparts::exact::text {
namespace {

class Tally {
  public:
    void expect(double value, double wanted) {
        ++tests_;
        if (!(std::abs(value - wanted) <= 2e-3 * std::max(1.0, std::abs(wanted)))) ++failures_;
    }

    [[nodiscard]] double share() const { return failures_ / std::max(tests_, 1.0); }

  private:
    double tests_ = 0;
    double failures_ = 0;
};

Coefficients<double> in_doubles(const Table& table) {
    const auto matrix = [](const RationalMatrix& rows) {
        DoubleMatrix result;
        for (const RationalVector& row : rows) result.push_back(to_doubles(row));
        return result;
    };
    return {table.kind,
            table.form,
            to_doubles(table.nodes),
            to_doubles(table.weights),
            to_doubles(table.diagonal_norm),
            matrix(table.full_norm),
            to_doubles(table.interior),
            matrix(table.rows),
            matrix(table.minus_rows),
            to_doubles(table.boundary_derivative)};
}

double inner(const DoubleVector& a, const DoubleVector& b) {
    double total = 0;
    for (int j = 0; j < length(a); ++j) total += a[j] * at(b, j);
    return total;
}

/// The weights integrate 1 and, from order 3 on, x.
void test_quadrature(const Coefficients<double>& table, bool linear, Tally& tally) {
    DoubleVector weights = table.quadrature_weights();
    weights.resize(std::max(length(weights), table.last_listed_node()), 1);
    const DoubleVector nodes = table.first_nodes(length(weights) + 1);
    const double a = nodes.back();
    tally.expect(inner(weights, DoubleVector(weights.size(), 1)) - a, -0.5);
    if (linear) tally.expect(inner(weights, nodes) - (a * a - a) / 2, 1.0 / 12);
}

void test_operator(const Coefficients<double>& table, Tally& tally) {
    const bool second = table.kind == Kind::second_derivative;
    const int width = table.width();
    const int size = std::max(width + table.half_stencil(), column_count(table.rows));
    const DoubleMatrix plus = product_rows(table, false, size);
    const DoubleMatrix minus = table.kind == Kind::upwind ? product_rows(table, true, size) : plus;
    const DoubleVector nodes = table.first_nodes(std::max(column_count(plus), column_count(minus)));
    const DoubleVector weights = table.quadrature_weights();
    for (int i = 0; i < width; ++i) {
        for (const DoubleMatrix* rows : {&plus, &minus}) {
            tally.expect(inner((*rows)[i], DoubleVector(nodes.size(), 1)), 0);
            tally.expect(inner((*rows)[i], nodes), second ? 0 : i < length(weights) ? weights[i] : 1);
        }
        for (int j = i; j < size; ++j) {
            if (at(plus[i], j) == 0 && at(minus[j], i) == 0) continue;
            if (second)
                tally.expect(at(plus[i], j) - at(plus[j], i),
                             i == 0 && j > 0 ? -at(table.boundary_derivative, j) : 0);
            if (!second) tally.expect(at(plus[i], j) + at(minus[j], i), j == 0 ? -1 : 0);
        }
    }
}

}  // namespace

double misfit(const Table& table) {
    const Coefficients<double> doubles = in_doubles(table);
    Tally tally;
    test_quadrature(doubles, table.order.value_or(table.width() > 1 ? 3 : 2) > 2, tally);
    if (is_operator(table.kind)) test_operator(doubles, tally);
    return tally.share();
}

}  // namespace byparts::exact::text
