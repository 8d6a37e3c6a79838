#include "byparts/generator/operators/closed_form.hpp"

#include <numeric>

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/weights/vandermonde.hpp"

namespace byparts::exact {
namespace {

/// The skew matrices S with S X = R, where X holds the powers of the nodes and X^T R is skew.
/// Once a row has its entries outside some columns, a Vandermonde system gives the rest, and so a column too.
class SkewCorner {
  public:
    SkewCorner(RationalVector nodes, RationalMatrix moments)
        : nodes_(std::move(nodes)), moments_(std::move(moments)) {}

    /// Row i ends as few columns past the diagonal as it has conditions.
    [[nodiscard]] RationalMatrix banded() const {
        const int size = length(nodes_);
        RationalMatrix skew = zero_matrix(size, size);
        std::vector<int> columns(moments_.front().size());
        for (int i = 0; i < size; ++i) {
            std::iota(columns.begin(), columns.end(), std::min(i + 1, size - length(columns)));
            solve_row(skew, i, columns);
        }
        return skew;
    }

    /// Keeps the entries of `skew` that are in no row or column of `pivots`. There is a pivot for each
    /// condition.
    [[nodiscard]] RationalMatrix around(RationalMatrix skew, const std::vector<int>& pivots) const {
        for (int i = 0; i < length(nodes_); ++i) {
            if (std::find(pivots.begin(), pivots.end(), i) == pivots.end()) solve_row(skew, i, pivots);
        }
        for (const int i : pivots) solve_row(skew, i, pivots);
        return skew;
    }

  private:
    void solve_row(RationalMatrix& skew, int i, const std::vector<int>& columns) const {
        MomentSystem system{{}, moments_[i]};
        for (const int j : columns) {
            system.nodes.push_back(nodes_[j]);
            skew[i][j] = 0;
        }
        add_multiple(system.moments, -1, power_sums(skew[i], nodes_, length(columns)));
        const RationalVector solved = interpolatory_weights(system);
        for (std::size_t k = 0; k < columns.size(); ++k) {
            skew[i][columns[k]] = solved[k];
            skew[columns[k]][i] = -solved[k];
        }
    }

    RationalVector nodes_;
    RationalMatrix moments_;
};

/// The rows of Q without S: the corner -1/2, and the stencil to the right of the corner.
RationalMatrix fixed_rows(const Table& table) {
    RationalMatrix rows;
    for (int i = 0; i < table.width(); ++i) {
        RationalVector& row = rows.emplace_back(half_line_row({}, table.interior, i));
        row.resize(std::max(length(row), table.width()));
        std::fill_n(row.begin(), table.width(), 0);
    }
    rows[0][0] = fraction(-1, 2);
    return rows;
}

/// R: what S must make of x^k for D to be exact on it, for k < count.
RationalMatrix required_products(const Table& table, const RationalMatrix& fixed, int count) {
    const RationalVector nodes = table.first_nodes(column_count(fixed));
    RationalMatrix required;
    for (int i = 0; i < length(fixed); ++i) {
        RationalVector& row = required.emplace_back(power_sums(fixed[i], nodes, count));
        for (int k = 0; k < count; ++k)
            row[k] = (k == 0 ? 0 : k * table.diagonal_norm[i] * power(nodes[i], k - 1)) - row[k];
    }
    return required;
}

/// Changes the last column of R, that of z = x^(tau+1), to the S z of least error. Skewness fixes X^T S z and
/// nothing else, so the error H^-1 (S z - R z) is least when it is a polynomial: one small Gram system.
void allow_least_error(RationalMatrix& required, const RationalVector& norm, const RationalVector& nodes) {
    const int count = length(required.front());
    RationalMatrix products;  // R^T X
    for (const RationalVector& column : transposed(required))
        products.push_back(power_sums(column, nodes, count));
    const RationalVector sums = power_sums(norm, nodes, 2 * count - 1);
    RationalMatrix hankel;
    RationalMatrix defects;
    for (int k = 0; k < count; ++k) {
        hankel.emplace_back(sums.begin() + k, sums.begin() + k + count);
        defects.push_back({-products.back()[k] - (k + 1 < count ? products[k].back() : 0)});
    }
    const RationalVector errors = evaluate(transposed(*solve_square(hankel, defects)).front(), nodes);
    for (int i = 0; i < length(required); ++i) required[i].back() += norm[i] * errors[i];
}

/// Orthonormal columns that span H^(1/2) X, by Lanczos' method.
MatrixXd weighted_polynomials(const VectorXd& roots, const VectorXd& nodes, int count) {
    MatrixXd basis = MatrixXd::Zero(roots.size(), count);
    VectorXd next = roots;
    for (int k = 0; k < count; ++k) {
        for (int pass = 0; pass < 2; ++pass) next -= basis * (basis.transpose() * next);
        basis.col(k) = next.normalized();
        next = basis.col(k).cwiseProduct(nodes);
    }
    return basis;
}

/// The solution nearest the preferred entries, in the norm of H^(-1/2) S H^(-1/2), with its free entries
/// rounded.
RationalMatrix tamest(const SkewCorner& corner, const Table& table, int conditions) {
    const int size = table.width();
    const VectorXd roots = to_eigen(table.diagonal_norm).cwiseSqrt();
    const MatrixXd scales = roots * roots.transpose();
    const MatrixXd basis = weighted_polynomials(roots, to_eigen(table.first_nodes(size)), conditions);
    const std::vector<int> pivots = dominant_columns(basis.transpose());
    RationalMatrix skew = corner.around(zero_matrix(size, size), pivots);

    const MatrixXd first = to_eigen(skew).cwiseQuotient(scales);
    const MatrixXd preferred = MatrixXd::NullaryExpr(size, size, [&](Eigen::Index i, Eigen::Index j) {
        return preferred_entry(table, static_cast<int>(i), static_cast<int>(j)) / scales(i, j);
    });
    const MatrixXd projector = MatrixXd::Identity(size, size) - gram(basis.transpose());
    const MatrixXd best = first + times(projector, times(preferred - first, projector));
    for (int i = 0; i < size; ++i) {
        for (int j = i + 1; j < size; ++j) {
            const RationalVector aim =
                to_rationals(DoubleVector{best(i, j) * scales(i, j), std::max(1e-4 * scales(i, j), 1e-100)});
            skew[i][j] = shortest_decimal(aim[0], aim[1]);
            skew[j][i] = -skew[i][j];
        }
    }
    return corner.around(std::move(skew), pivots);
}

}  // namespace

double preferred_entry(const Table& table, int i, int j) {
    const Rational& coefficient = at(table.interior, j - i + table.half_stencil());
    return coefficient == 0
               ? 0
               : to_double(coefficient *
                           std::min({Rational(1), table.norm_entry(i, i), table.norm_entry(j, j)}));
}

void complete_operator(Table& table, OperatorObjective objective) {
    report_progress("completing the operator");
    const int tau = *table.boundary_order;
    const int width = table.width();
    const int size = std::max(width, tau + 1);
    table.form = Form::product;
    table.interior = central_stencil(*table.order);
    table.diagonal_norm.resize(size, 1);

    const bool least_error = objective == OperatorObjective::error && size > tau + 1;
    const int conditions = least_error ? tau + 2 : tau + 1;
    const RationalVector nodes = table.first_nodes(size);
    RationalMatrix rows = fixed_rows(table);
    RationalMatrix required = required_products(table, rows, conditions);
    if (least_error) allow_least_error(required, table.diagonal_norm, nodes);
    const SkewCorner corner(nodes, std::move(required));
    const RationalMatrix skew =
        least_error && size > conditions + 1 ? tamest(corner, table, conditions) : corner.banded();
    for (int i = 0; i < size; ++i) {
        add_multiple(rows[i], 1, skew[i]);
        rows[i].resize(std::max(reach(rows[i]), 1));
    }
    // The closed form needs tau + 1 rows, of which the last may turn out to be the stencil.
    while (length(rows) > width && rows.back() == half_line_row({}, table.interior, length(rows) - 1))
        rows.pop_back();
    table.diagonal_norm.resize(rows.size());
    table.rows = std::move(rows);
}

}  // namespace byparts::exact
