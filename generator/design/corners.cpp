#include "byparts/generator/design/corners.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/generator/design/design.hpp"

namespace byparts::exact {

MatrixXd dense_corner(const HalfLine<double>& a, int rows, int columns) {
    MatrixXd corner = MatrixXd::Zero(rows, columns);
    for (int i = 0; i < rows; ++i) {
        for (int j = a.first(i); j < std::min(a.end(i), columns); ++j) corner(i, j) = a(i, j);
    }
    return corner;
}

MatrixXd bordered(const MatrixXd& a, const MatrixXd& b, const MatrixXd& c) {
    MatrixXd whole(a.rows() + c.rows(), a.rows() + c.rows());
    whole << a, b, b.transpose(), c;
    return whole;
}

// Bauer's method: the rows of the Cholesky factor of a Toeplitz matrix tend to the spectral factor.
Tail::Tail(RationalVector stencil) {
    constexpr int size = 200;
    while (stencil.size() > 1 && stencil.back() == 0) stencil = {stencil.begin() + 1, stencil.end() - 1};
    Polynomial root{1};
    for (; stencil.size() > 1 && sum(stencil) == 0; root = multiply(root, {-1, 1}))
        stencil = divide(stencil, {-1, 2, -1}).quotient;
    const int half = length(stencil) / 2;
    const DoubleVector rest = to_doubles(stencil);
    MatrixXd toeplitz(size, size);
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) toeplitz(i, j) = at(rest, half + i - j);
    }
    const VectorXd last = cholesky(toeplitz).value().row(size - 1).tail(half + 1);
    factor_ = to_eigen(multiply(root, to_rationals(last)));
}

MatrixXd Tail::corner(const HalfLine<double>& a, std::optional<int> width) const {
    const int reach = static_cast<int>(factor_.size()) - 1;
    const int size = std::max(width.value_or(a.corner()), a.to()->last_listed() + reach);
    MatrixXd result = dense_corner(a, size, size);
    for (int inside = 1; inside <= reach; ++inside)
        result.bottomRightCorner(inside, inside) -= factor_.head(inside) * factor_.head(inside).transpose();
    return result;
}

MatrixXd without_polynomials(const RationalVector& nodes, int degree) {
    const std::vector<bool> left_out = spread_points(nodes, degree);
    MatrixXd basis = MatrixXd::Zero(length(nodes), std::max(length(nodes) - degree, 0));
    for (int i = 0, column = 0; i < length(nodes); ++i) {
        if (!left_out[i]) basis(i, column++) = 1;
    }
    return basis;
}

std::pair<VectorXd, VectorXd> small_polynomial(const RationalVector& nodes, int degree) {
    const std::vector<bool> is_root = spread_points(nodes, degree);
    Polynomial p{fraction(1, factorial(degree))};
    for (int i = 0; i < length(nodes); ++i) p = is_root[i] ? multiply(p, {-nodes[i], 1}) : p;
    return {to_eigen(evaluate(p, nodes)), to_eigen(evaluate(differentiate(p), nodes))};
}

MatrixOf off_polynomials(MatrixOf corner, const Brief& brief, int degree, int extra) {
    return [=, whole = std::move(corner),
            basis = std::make_shared<std::optional<MatrixXd>>()](const TableFields<double>& table) {
        const MatrixXd a = whole(table);
        if (!*basis)
            *basis = without_polynomials(brief.first_nodes(static_cast<int>(a.rows()) - extra), degree);
        return restricted(a, **basis);
    };
}

MatrixXd restricted(const MatrixXd& a, const MatrixXd& basis) {
    const Eigen::Index rest = a.rows() - basis.rows();
    MatrixXd whole = MatrixXd::Zero(a.rows(), basis.cols() + rest);
    whole.topLeftCorner(basis.rows(), basis.cols()) = basis;
    whole.bottomRightCorner(rest, rest).setIdentity();
    return times(whole.transpose(), times(a, whole));
}

}  // namespace byparts::exact
