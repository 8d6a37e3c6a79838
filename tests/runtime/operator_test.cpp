#include <Eigen/Core>

#include "byparts/eigen.hpp"
#include "grids.hpp"

namespace tests {
namespace {

/// u_t + u_x = 0 on [0, 1] up to t = 1, with a penalty at the inflow and the classical Runge-Kutta method.
template <class Table, class Inflow, class Watch>
Values advect(const Table& table, Values u, double courant, const Inflow& inflow, const Watch& watch) {
    const double h = 1 / static_cast<double>(u.size() - 1);
    const int steps = static_cast<int>(std::ceil(1 / (courant * h)));
    const double dt = 1.0 / steps;
    for (int step = 0; step < steps; ++step) {
        Values next = u;
        Values slope(u.size());
        for (const auto& [ahead, share] :
             {std::pair{0.0, 1.0 / 6}, {0.5, 1.0 / 3}, {0.5, 1.0 / 3}, {1.0, 1.0 / 6}}) {
            Values stage = u;
            for (std::size_t i = 0; i < u.size(); ++i) stage[i] -= ahead * dt * slope[i];
            slope = byparts::derivative(table, stage, h);
            slope[0] += (stage[0] - inflow((step + ahead) * dt)) / (h * table.norm[0]);
            for (std::size_t i = 0; i < u.size(); ++i) next[i] -= share * dt * slope[i];
        }
        u = next;
        watch(byparts::norm(table, u, h));
    }
    return u;
}

template <class Table>
double wave_error(const Table& table, std::size_t n) {
    const auto wave = [](double x) { return std::sin(8 * std::acos(-1.0) * x); };
    const Values start = sampled(n, wave);
    Values u = advect(
        table, start, 0.1, [&](double t) { return wave(-t); }, [](double) {});
    for (std::size_t i = 0; i <= n; ++i) u[i] -= start[i];
    return byparts::norm(table, u, 1 / static_cast<double>(n));
}

template <class Table>
void check_energy_falls(const Table& table) {
    const Values start = noise(61, 5);
    double energy = byparts::norm(table, start, 1.0 / 60);
    advect(
        table, start, 0.5, [](double) { return 0.0; },
        [&](double now) { REQUIRE(now <= std::exchange(energy, now)); });
}

template <class Table>
void check_summation_by_parts(const Table& table, std::size_t count) {
    const Values u = noise(count, 6);
    const Values v = noise(count, 7);
    const double sum = byparts::inner_product(table, u, byparts::derivative(table, v, 0.1), 0.1) +
                       byparts::inner_product(table, byparts::derivative(table, u, 0.1), v, 0.1);
    CHECK_NEAR(sum, u.back() * v.back() - u.front() * v.front(), 1e-12);
}

}  // namespace

TEST_CASE("summation by parts holds for every shape of norm") {
    for (const std::size_t count : {16, 17, 2500}) {
        check_summation_by_parts(tables::diag_4_8, count);
        check_summation_by_parts(tables::full_3_4, count);
        check_summation_by_parts(tables::restricted_full_5_6, count);
    }
    using Complex = std::complex<double>;
    const std::vector<Complex> u(9, Complex(3, 4));
    CHECK_NEAR(byparts::norm(tables::full_3_4, u, 1.0 / 8), 5, 1e-14);
    CHECK_NEAR(byparts::inner_product(tables::full_3_4, u, std::vector<Complex>(9, 1), 1.0 / 8),
               Complex(3, -4), 1e-14);
}

TEST_CASE("the matrices do what the functions do") {
    const Values values = noise(23, 8);
    const Eigen::VectorXd u = Eigen::Map<const Eigen::VectorXd>(values.data(), 23);
    const Values slope = byparts::derivative(tables::full_3_4, u, 0.25);
    CHECK((byparts::derivative_matrix(tables::full_3_4, 23, 0.25) * u -
           Eigen::Map<const Eigen::VectorXd>(slope.data(), 23))
              .norm() < 1e-13);
    CHECK_NEAR(u.dot(byparts::norm_matrix(tables::full_3_4, 23, 0.25) * u),
               byparts::inner_product(tables::full_3_4, u, u, 0.25), 1e-14);
    CHECK_NEAR(2 * u.dot(byparts::product_matrix(tables::full_3_4, 23) * u), u(22) * u(22) - u(0) * u(0),
               1e-13);
    const Eigen::MatrixXd rows = Eigen::VectorXd::LinSpaced(3, 0, 2) * u.transpose();
    CHECK_NEAR(byparts::integrate(rows.row(1), 1.0), byparts::integrate(values, 1.0), 1e-14);
    CHECK_NEAR(byparts::integrate(u.array().square(), 1.0),
               byparts::integrate(Eigen::VectorXd(u.cwiseAbs2()), 1.0), 1e-14);
}

TEST_CASE("D along each axis is exact to its boundary order and no further") {
    for (const int degree : {2, 3}) {
        Values array;
        for (int i = 0; i < 9; ++i) {
            for (int j = 0; j < 40; ++j) array.push_back(std::pow(i + 2 * j, degree));
        }
        for (const std::size_t axis : {0, 1}) {
            const Values slope = byparts::derivative_along(tables::diag_2_4, array, {9, 40}, axis,
                                                           1.0 + static_cast<double>(axis));
            double worst = 0;
            for (int k = 0; k < 360; ++k)
                worst = std::max(
                    worst,
                    std::abs(slope[k] - degree * std::pow(k / 40 + 2 * (k % 40),
                                                          degree - 1)));  // NOLINT(bugprone-integer-division)
            CHECK((worst < 1e-9) == (degree == 2));
        }
    }
}

TEST_CASE("blocks add up to the whole line, wherever it is cut") {
    const std::size_t count = 30;
    const auto& table = tables::restricted_full_5_6;
    const Values u = noise(count, 9);
    const Values x = noise(count, 10);
    const Values slope = byparts::derivative(table, u, 1.0);
    for (std::size_t cut = 0; cut <= count; ++cut) {
        std::array<double, 3> totals{};
        for (const byparts::Block& part :
             {byparts::Block(0, cut, count), byparts::Block(cut, count - cut, count)}) {
            const byparts::Block block = byparts::with_halo(table, part);
            const auto local = [&](const Values& all) {
                return Values(all.data() + block.offset - block.before,
                              all.data() + block.end() + block.after);
            };
            totals[0] += byparts::integrate(table, local(u), 1.0, block);
            totals[1] += byparts::inner_product(table, local(u), local(x), 1.0, block);
            totals[2] += byparts::integrate_mapped(table, local(u), local(x), block);
            const Values own = byparts::derivative(table, local(u), 1.0, block);
            for (std::size_t i = 0; i < block.size; ++i)
                REQUIRE(std::abs(own[i] - slope[block.offset + i]) < 1e-13);
        }
        CHECK_NEAR(totals[0], byparts::integrate(table, u, 1.0), 1e-12);
        CHECK_NEAR(totals[1], byparts::inner_product(table, u, x, 1.0), 1e-12);
        CHECK_NEAR(totals[2], byparts::integrate_mapped(table, u, x), 1e-12);
    }
}

TEST_CASE("misuse of an operator is an error") {
    Values u(20);
    CHECK_THROWS_AS(byparts::derivative(tables::gregory_4, u, 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::derivative(tables::diag_2_4, u, 0.0), byparts::Error);
    CHECK_THROWS_AS(byparts::derivative(tables::diag_2_4, Values(7), 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::derivative(tables::diag_2_4, u, 1.0, {10, 18, 50, 1, 1}), byparts::Error);
    CHECK_THROWS_AS(byparts::derivative_along(tables::diag_2_4, u, {20}, 0, 1.0, u), byparts::Error);
    CHECK_THROWS_AS(byparts::inner_product(tables::diag_2_4, u, Values(19), 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::minus_operator(tables::diag_2_4), byparts::Error);
}

TEST_CASE("in advection the energy does not grow, and the rate is the boundary order plus one") {
    check_energy_falls(tables::optimised_4);
    check_energy_falls(tables::optimised_8);
    check_energy_falls(tables::optimised_16);
    check_energy_falls(tables::narrow_10);
    CHECK_NEAR(rate(100, [](std::size_t n) { return wave_error(tables::diag_2_4, n); }), 3.25, 0.5);
    CHECK(rate(80, [](std::size_t n) { return wave_error(tables::optimised_8, n); }) > 5);
    CHECK(wave_error(tables::narrow_6, 100) < wave_error(tables::sbplib_6, 100));
    CHECK(wave_error(tables::narrow_8, 100) < wave_error(tables::sbplib_8, 100));
}

TEST_CASE("a matrix is taken only in the order of the shape") {
    using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const auto area = [](const auto& x, const auto& y, const byparts::Shape& shape) {
        return byparts::integrate_curvilinear(tables::diag_2_4, shape, Values(x.size(), 1), x, y);
    };
    for (const int columns : {9, 12}) {
        const Eigen::MatrixXd x = Eigen::VectorXd::LinSpaced(9, 0, 1).replicate(1, columns);
        const Eigen::MatrixXd y = Eigen::RowVectorXd::LinSpaced(columns, 0, 1).replicate(9, 1);
        CHECK_NEAR(area(ByRows(x), ByRows(y), {9, columns}), 1, 1e-13);
        CHECK_THROWS_WITH(area(x, y, {9, columns}), doctest::Contains("stored by columns"));
        if (columns != 9) CHECK_NEAR(area(y, x, {columns, 9}), 1, 1e-13);
        Eigen::MatrixXd out(9, columns);
        CHECK_THROWS_WITH(byparts::derivative_along(tables::diag_2_4, ByRows(x), {9, columns}, 0, 1.0, out),
                          doctest::Contains("stored by columns"));
    }
}

}  // namespace tests
