// Every operator against its own matrix, and the matrices against the identities of their kinds.
#include <Eigen/Dense>
#include <random>

#include "byparts/eigen.hpp"
#include "grids.hpp"

namespace tests {
namespace {

using byparts::Block;
using byparts::End;
using byparts::Ends;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Operator = byparts::Operator<double>;

MatrixXd dense(const Operator& a, std::size_t n) { return MatrixXd(byparts::matrix(a, n)); }
VectorXd column(const Values& values) {
    return VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}
double largest(const MatrixXd& a) { return a.size() == 0 ? 0 : a.cwiseAbs().maxCoeff<Eigen::PropagateNaN>(); }

template <class Table>
VectorXd powers(const Table& table, std::size_t n, double degree) {
    return column(byparts::grid_points(table, 0, 1, n)).array().pow(degree);
}

/// `apply(u, out, shape, alpha, beta)` along axis 1, on a block with its least halo, against the whole
/// matrix.
template <class Apply>
double mismatch(const MatrixXd& a, const Block& block, const Block& rows, std::size_t outer,
                std::size_t inner, double beta, const Apply& apply) {
    const auto n = static_cast<std::size_t>(a.cols());
    const Values whole = noise(outer * n * inner, 1);
    Values u;
    for (std::size_t k = 0; k < outer * block.stored() * inner; ++k) {
        const std::size_t node = (k / inner % block.stored() + block.offset + 40 * n - block.before) % n;
        u.push_back(whole[(k / inner / block.stored() * n + node) * inner + k % inner]);
    }
    const Values before =
        beta == 0 ? Values(outer * rows.size * inner, NAN) : noise(outer * rows.size * inner, 2);
    Values out = before;
    apply(u, out, byparts::Shape{outer, block, inner}, 0.7, beta);
    const byparts::SparseMatrix<> sparse = a.sparseView();
    double worst = 0;
    for (std::size_t k = 0; k < out.size(); ++k) {
        double wanted = beta == 0 ? 0 : beta * before[k];
        for (byparts::SparseMatrix<>::InnerIterator entry(
                 sparse, static_cast<Eigen::Index>(rows.offset + k / inner % rows.size));
             entry; ++entry)
            wanted += 0.7 * entry.value() *
                      whole[(k / inner / rows.size * n + static_cast<std::size_t>(entry.col())) * inner +
                            k % inner];
        worst = std::isnan(out[k]) ? 1 : std::max(worst, std::abs(out[k] - wanted));
    }
    return worst / (1 + largest(a));
}

void check_against_matrix(const Operator& a, std::size_t n, std::mt19937& random) {
    const MatrixXd matrix = dense(a, n);
    const auto apply = [&](const Values& u, Values& out, const byparts::Shape& shape, double alpha,
                           double beta) { a.apply(u.data(), out.data(), shape, 1, alpha, beta); };
    for (const std::size_t inner : {1, 1, 3, 37}) {
        const std::size_t first = random() % n;
        for (const Block& block : {Block(n), a.with_halo({first, 1 + random() % (n - first), n})})
            CHECK(mismatch(matrix, block, a.result_block(block), 1 + random() % 2, inner,
                           random() % 2 == 0 ? 0 : -1.5, apply) < 1e-13);
    }
}

/// From the least grid on, with the transpose.
void check_operator(const Operator& a, std::size_t step = 1) {
    std::mt19937 random(3);
    int grids = 0;
    for (std::size_t n = 1; grids < 4; n += grids == 0 ? 1 : grids == 1 ? step : 14) {
        try {
            static_cast<void>(a.with_halo(n));
        } catch (const byparts::Error&) {
            REQUIRE((grids == 0 && n < 100));
            continue;
        }
        INFO(n, " nodes");
        ++grids;
        const std::size_t rows = a.result_block(n).size;
        check_against_matrix(a, n, random);
        check_against_matrix(a.transposed(), rows, random);
        CHECK(largest(dense(a.transposed(), rows) - dense(a, n).transpose()) <
              1e-13 * (1 + largest(dense(a, n))));
    }
}

}  // namespace

TEST_CASE("every operator and its transpose is its matrix, on any axis and block") {
    for (const Ends ends : {Ends::closed, Ends::periodic}) {
        check_operator(byparts::operator_of(tables::diag_2_4, 0.5, ends));
        check_operator(byparts::operator_of(tables::uneven_8, 0.5, ends));
        check_operator(byparts::operator_of(tables::second_derivative_4, 0.5, ends));
        check_operator(byparts::operator_of(byparts::scheme(tables::dissipation_6), 0.5, ends));
        check_operator(byparts::partner_of(tables::second_derivative_4, 0.5, ends));
        for (const auto make : {0, 1}) {
            const auto of = [&](const auto& table) {
                return make == 0 ? byparts::operator_of(table, 0.5, ends)
                                 : byparts::partner_of(table, 0.5, ends);
            };
            check_operator(of(tables::upwind_4));
            check_operator(of(byparts::scheme(tables::staggered_4)));
            check_operator(of(byparts::scheme(tables::staggered_centres_4)));
            check_operator(of(byparts::scheme(tables::interpolation_4)), 2);
        }
    }
    check_operator(byparts::norm_of(tables::full_3_4, 0.5));
    check_operator(byparts::inverse_norm_of(tables::diag_3_6, 0.5));
}

TEST_CASE("large arrays, which threads share and whose rows crowd the cache, give the same") {
    const Operator d = byparts::operator_of(tables::diag_4_8, 0.5);
    const auto apply = [&](const Values& u, Values& out, const byparts::Shape& shape, double alpha,
                           double beta) { d.apply(u, out, shape, 1, alpha, beta); };
    for (const auto& [outer, n, inner] : {std::tuple{1, 67, 512}, {2, 600, 30}, {700, 50, 1}}) {
        for (const double beta : {0, 2})
            CHECK(mismatch(dense(d, n), n, n, outer, inner, beta, apply) < 1e-13);
    }
}

TEST_CASE("the matrices sum by parts, and periodic ones have the order of the interior") {
    const std::size_t n = 31;
    const double h = 1.0 / 30;
    MatrixXd boundary = MatrixXd::Zero(n, n);
    boundary(0, 0) = -(boundary(n - 1, n - 1) = 1);
    const auto product = [&](const auto& table, const Operator& a, std::size_t columns,
                             double spacing) -> MatrixXd {
        return dense(byparts::norm_of(table, spacing), a.result_block(columns).size) * dense(a, columns);
    };
    CHECK(largest(product(tables::upwind_5, byparts::operator_of(tables::upwind_5, h), n, h) +
                  product(tables::upwind_5, byparts::partner_of(tables::upwind_5, h), n, h).transpose() -
                  boundary) < 1e-13);
    CHECK(largest(dense(byparts::norm_of(tables::full_3_4, h), n) *
                      dense(byparts::inverse_norm_of(tables::full_3_4, h), n) -
                  MatrixXd::Identity(n, n)) < 1e-13);

    const auto& coarse = tables::interpolation_4;
    CHECK(
        largest(product(coarse, byparts::operator_of(coarse, h), 61, h) -
                product(byparts::second_grid(coarse), byparts::partner_of(coarse, h), n, h / 2).transpose()) <
        1e-14);
    CHECK(largest(dense(byparts::partner_of(coarse, h), n) * powers(coarse, n, 1) -
                  powers(byparts::second_grid(coarse), 61, 1)) < 1e-14);
    CHECK_THROWS_WITH(byparts::operator_of(coarse, h)(Values(60)), doctest::Contains("fine grid"));

    for (const auto& pair :
         {byparts::scheme(tables::staggered_4), byparts::scheme(tables::staggered_centres_4)}) {
        const auto& dual = byparts::second_grid(pair);
        const std::size_t m = byparts::partner_of(pair, h).result_block(n).size;
        CHECK(largest(dense(byparts::operator_of(pair, h), m) * powers(dual, m, 2) - 2 * powers(pair, n, 1)) <
              1e-12);
        CHECK(largest(dense(byparts::partner_of(pair, h), n) * powers(pair, n, 2) - 2 * powers(dual, m, 1)) <
              1e-12);
        const VectorXd u = column(noise(n, 1));
        const VectorXd v = column(noise(m, 2));
        CHECK_NEAR(byparts::inner_product(pair, u, byparts::operator_of(pair, h)(v), h) +
                       byparts::inner_product(dual, v, byparts::partner_of(pair, h)(u), h),
                   u(n - 1) * byparts::boundary_value(dual, End::right, h)(v) -
                       u(0) * byparts::boundary_value(dual, End::left, h)(v),
                   1e-12);
    }
    const auto periodic_error = [](const auto& make, double shift) {
        return [=](std::size_t count) {
            const double step = 6.283185307179586 / static_cast<double>(count);
            const Eigen::ArrayXd x = step * Eigen::ArrayXd::LinSpaced(static_cast<Eigen::Index>(count), 0,
                                                                      static_cast<double>(count - 1));
            return largest(column(make(step)(VectorXd(x.sin()))).array() - (x + shift * step).cos());
        };
    };
    CHECK_NEAR(
        rate(20, periodic_error(
                     [](double step) { return byparts::operator_of(tables::diag_3_6, step, Ends::periodic); },
                     0)),
        6, 0.1);
    CHECK_NEAR(rate(20, periodic_error(
                            [](double step) {
                                return byparts::partner_of(tables::staggered_4, step, Ends::periodic);
                            },
                            0.5)),
               4, 0.1);
}

TEST_CASE("a variable second derivative is accurate, sums by parts with its traces, and splits into blocks") {
    for (const auto& table :
         {byparts::scheme(tables::variable_4), byparts::scheme(tables::uneven_variable_6)}) {
        for (const std::size_t n : {table.least_samples(), table.least_samples() + 23}) {
            const double h = byparts::grid_spacing(table, 0, 1, n);
            const auto d2 = byparts::variable_operator_of(table, h);
            CHECK(largest(column(d2(powers(table, n, 1), powers(table, n, 2))) - 4 * powers(table, n, 1)) <
                  1e-9);
            CHECK(largest(column(d2(powers(table, n, 3), powers(table, n, 3))) - 15 * powers(table, n, 4)) >
                  1e-9);
            // With the flux at both ends taken out, H D2(b) is symmetric.
            const VectorXd b = column(noise(n, 3)).array() + 2;
            const auto free_of_flux = [&](const VectorXd& u) {
                Values out = d2(b, u);
                byparts::boundary_value(table, End::left, h)
                    .lift(b(0) * byparts::boundary_derivative(table, End::left, h)(u), out);
                byparts::boundary_value(table, End::right, h)
                    .lift(-b(n - 1) * byparts::boundary_derivative(table, End::right, h)(u), out);
                return out;
            };
            const VectorXd u = column(noise(n, 4));
            const VectorXd v = column(noise(n, 5));
            CHECK_NEAR(byparts::inner_product(table, v, free_of_flux(u), h),
                       byparts::inner_product(table, u, free_of_flux(v), h), 1e-9);
            for (const Ends ends : {Ends::closed, Ends::periodic}) {
                const auto any = byparts::variable_operator_of(table, h, ends);
                for (const Block& block :
                     {Block(n), any.with_halo({0, 5, n}), any.with_halo({4, n - 6, n})}) {
                    const auto apply = [&](const Values& w, Values& out, const byparts::Shape& shape,
                                           double alpha, double beta) {
                        Values coefficient;
                        for (std::size_t k = 0; k < w.size(); ++k)
                            coefficient.push_back(b(static_cast<Eigen::Index>(
                                (k / 3 % block.stored() + block.offset + n - block.before) % n)));
                        any.apply(coefficient, w, out, shape, 1, alpha, beta);
                    };
                    CHECK(mismatch(MatrixXd(byparts::matrix(any, b)), block, block, 2, 3, 0.5, apply) <
                          1e-13);
                }
            }
        }
    }
}

TEST_CASE("views, complex numbers and samples that are not finite are applied as a plain array is") {
    const Operator d = byparts::operator_of(tables::optimised_6, 0.1);
    Values fields = noise(80, 1);
    const byparts::Strided even(fields.data(), 40, 2);
    Values u;
    for (std::size_t i = 0; i < 40; ++i) u.push_back(even[i]);
    d.apply(even, byparts::View(fields.data() + 1, 40, 2));
    const auto wave = d(std::vector<std::complex<double>>(u.begin(), u.end()));
    const Values wanted = d(u);
    for (std::size_t i = 0; i < 40; ++i)
        CHECK(std::abs(fields[2 * i + 1] - wanted[i]) + std::abs(wave[i] - wanted[i]) < 1e-12);
    CHECK_THROWS_WITH(d.apply(even, byparts::View(fields.data(), 40, 2)), doctest::Contains("overlaps"));
    CHECK_THROWS_WITH(d.apply(u, Values(39)), doctest::Contains("40 are needed"));

    u[9] = INFINITY;
    const Values spoilt = d.transposed()(u);
    const MatrixXd a = dense(d, 40);
    for (int i = 0; i < 40; ++i) CHECK(std::isfinite(spoilt[i]) == (a(9, i) == 0));
}

TEST_CASE("a trace lifts with the inverse norm, on the block that holds its end") {
    const auto& table = tables::full_3_4;
    const auto e = byparts::boundary_derivative(table, End::right, 0.1);
    const Values u = noise(2 * 20 * 3, 1);
    const Values face = noise(2 * 3, 2);
    Values read(6);
    Values lifted(u.size());
    e.read(u, read, {2, 20, 3}, 1);
    e.lift(face, lifted, {2, 20, 3}, 1);
    CHECK_NEAR(column(u).dot(column(byparts::norm_of(table, 0.1)(lifted, {2, 20, 3}, 1))),
               column(face).dot(column(read)), 1e-11);
    CHECK_NEAR(e(powers(table, 11, 3)), 3, 1e-12);
    e.read(u, read, {2, Block(0, 20, 50), 3}, 1);
    CHECK(largest(column(read)) == 0);
    Values few(2);
    CHECK_THROWS_WITH(e.lift(face.data(), few, {Block(48, 2, 50)}, 0), doctest::Contains("must hold all"));
    CHECK_THROWS_WITH(byparts::borrowing(table), doctest::Contains("no borrowing"));
    CHECK(byparts::borrowing(tables::second_derivative_2) == 0.4);
}

TEST_CASE("a norm over a shape is that of the Kronecker product, and blocks add up to it") {
    const auto& table = tables::full_3_4;
    const Values u = noise(12 * 9, 1);
    const auto matrix = Eigen::Matrix<double, 12, 9, Eigen::RowMajor>::Map(u.data());
    const double wanted =
        (dense(byparts::norm_of(table, 0.5), 12) * matrix * dense(byparts::norm_of(table, 0.2), 9))
            .cwiseProduct(matrix)
            .sum();
    CHECK_NEAR(byparts::norm_over(table, u, {12, 9}, 0.1), std::sqrt(wanted), 1e-13);
    CHECK_NEAR(byparts::inner_product_over(table, u, u, {Block(0, 2, 12, 0, 10), 9}, 0.1) +
                   byparts::inner_product_over(table, u, u, {Block(2, 10, 12, 2, 0), 9}, 0.1),
               wanted, 1e-13);
}

TEST_CASE("the time step is stable for advection, and twice that is not") {
    for (const auto& table : {byparts::scheme(tables::optimised_6), byparts::scheme(tables::upwind_4)}) {
        const std::size_t n = 40;
        const MatrixXd d = dense(
            table.minus_rows.empty() ? byparts::operator_of(table, 0.1) : byparts::partner_of(table, 0.1), n);
        const auto growth = [&](double dt) {
            const MatrixXd a = -3 * dt *
                               (d + dense(byparts::inverse_norm_of(table, 0.1), n).col(0) *
                                        VectorXd::Unit(n, 0).transpose());
            VectorXd u = column(noise(n, 1));
            for (int step = 0; step < 100; ++step) u += a * (u + a * (u + a * (u + a * u / 4) / 3) / 2);
            return u.norm();
        };
        CHECK(growth(byparts::time_step(table, 0.1, 3)) < 5);
        CHECK(growth(2 * byparts::time_step(table, 0.1, 3)) > 1e6);
    }
}

}  // namespace tests
