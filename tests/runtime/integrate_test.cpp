#include <boost/multiprecision/cpp_bin_float.hpp>
#include <deque>
#include <numeric>

#include "grids.hpp"

namespace tests {
namespace {

using Quad = boost::multiprecision::cpp_bin_float_quad;

template <class Table>
void check_paper_rates(const Table& table, const Values& printed) {
    const long double pi = std::acos(-1.0L);
    const auto error = [&](std::size_t n) {
        return -4 * pi - byparts::integrate(
                             table, [&](long double x) { return 16 * pi * pi * x * std::sin(4 * pi * x); },
                             0.0L, 1.0L, n + 1);
    };
    for (std::size_t k = 0; k < printed.size(); ++k)
        CHECK_NEAR(rate(std::size_t{16} << k, error), printed[k], 1e-3);
}

template <class Table>
double rate_in_quad(const Table& table, std::size_t n) {
    return rate(n, [&](std::size_t intervals) {
        return Quad(exp(Quad(1)) - 1 -
                    byparts::integrate(
                        table, [](const Quad& x) { return Quad(exp(x)); }, Quad(0), Quad(1), intervals + 1));
    });
}

double exponential(double x) { return std::exp(x); }

}  // namespace

TEST_CASE("the rates of the paper's Table 2") {
    check_paper_rates(tables::diag_1_2, {2.0113, 2.0028, 2.0007, 2.0002, 2.0000});
    check_paper_rates(tables::diag_2_4, {4.4978, 4.4148, 4.2182, 4.1019, 4.0473});
    check_paper_rates(tables::full_3_4, {4.1973, 2.9369, 3.7072, 3.8876, 3.9510});
    check_paper_rates(tables::diag_3_6, {5.7050, 6.8942, 6.9378, 6.7651, 6.5472});
}

TEST_CASE("a type of higher precision gets the coefficients at that precision") {
    CHECK(byparts::scheme<Quad>(tables::diag_3_6).weights[0] == Quad(13649) / 43200);
    CHECK(byparts::scheme<float>(tables::diag_3_6).weights[0] == 13649.0F / 43200);
    CHECK(byparts::scheme<long double>(tables::diag_3_6).weights[0] == 13649.0L / 43200);
    CHECK_NEAR(rate_in_quad(tables::gregory_10, 100), 10, 0.1);
    CHECK_NEAR(rate_in_quad(tables::midpoint_6, 100), 6, 0.1);
    CHECK_NEAR(rate_in_quad(tables::open_4, 100), 4, 0.1);
}

TEST_CASE("each double of a header is its fraction, correctly rounded") {
    const auto& table = tables::nonnegative_32;
    for (std::size_t v = 0; v < std::size(table.weights); ++v)
        CHECK(table.weights[v] == byparts::detail::from_fraction<double>(table.weights_exact[v]));
}

TEST_CASE_TEMPLATE("the address of the samples changes no bit of the result", T, float, double,
                   std::complex<double>) {
    for (const std::size_t count : {40, 160, 301, 303, 5000, 270'001}) {
        std::vector<T> samples;
        for (std::size_t i = 0; i < count; ++i)
            samples.push_back(T(std::sin(static_cast<byparts::real_t<T>>(i * i))));
        const T first = byparts::integrate(tables::diag_3_6, samples, 1);
        for (std::size_t shift = 1; shift <= 16; ++shift) {
            samples.insert(samples.begin(), T(NAN));
            CHECK(byparts::integrate(tables::diag_3_6, byparts::Strided(&samples[shift], count), 1) == first);
        }
    }
}

TEST_CASE_TEMPLATE("each sample counts once, in short arrays and in those past the cache", T, float, double) {
    for (const std::size_t least : {2, 270'000}) {
        for (std::size_t count = least; count < least + 300; count += least == 2 ? 1 : 23) {
            // Sums of small whole numbers are exact.
            std::vector<T> samples;
            for (const double value : noise(count, 3))
                samples.push_back(static_cast<T>(1 + std::floor(20 * value)));
            const double wanted =
                std::accumulate(samples.begin(), samples.end(), 0.0) - (samples.front() + samples.back()) / 2;
            CHECK(byparts::integrate(tables::diag_1_2, samples, 1) == wanted);
        }
    }
}

TEST_CASE("every kind of range gives the same integral") {
    for (const std::size_t count : {12, 13, 45, 300, 1031}) {
        const Values values = noise(count, 1);
        const auto& rule = byparts::scheme(tables::diag_3_6);
        double wanted = 0;
        Values spread;
        std::vector<std::complex<double>> complex;
        for (std::size_t i = 0; i < count; ++i) {
            wanted += rule.weight(i, count) * values[i] / 100;
            spread.insert(spread.end(), {values[i], NAN, NAN});
            complex.emplace_back(values[i], -2 * values[i]);
        }
        CHECK_NEAR(byparts::integrate(rule, values, 0.01), wanted, 1e-13);
        CHECK_NEAR(byparts::integrate(rule, byparts::Strided<double>(spread.data(), count, 3), 0.01), wanted,
                   1e-13);
        CHECK_NEAR(byparts::integrate(rule, byparts::Strided<double>(&values.back(), count, -1), 0.01),
                   wanted, 1e-13);
        CHECK_NEAR(byparts::integrate(rule, std::deque<double>(values.begin(), values.end()), 0.01), wanted,
                   1e-13);
        CHECK_NEAR(byparts::integrate(rule, complex, 0.01), std::complex<double>(wanted, -2 * wanted), 1e-13);
        CHECK_NEAR(
            byparts::integrate(tables::diag_3_6, std::vector<float>(values.begin(), values.end()), 0.01F),
            wanted, 1e-5);
    }
    const int whole[] = {0, 1, 4};
    CHECK(byparts::integrate(tables::gregory_2, whole, 0.5) == 1.5);
}

TEST_CASE("the automatic rule takes any count, with no negative weight") {
    for (std::size_t n = 1; n < 20; ++n) {
        const int order = byparts::automatic_order(n + 1);
        CHECK(order == std::min<int>(8, static_cast<int>(n / 2 * 2 + 2)));
        const auto error = [&](int degree) {
            return std::abs(byparts::integrate(sampled(n, [&](double x) { return std::pow(x, degree); }),
                                               1.0 / static_cast<double>(n)) -
                            1.0 / (degree + 1));
        };
        CHECK(error(order - 1) < 1e-15);
        CHECK(error(order) > 1e-9);
        for (std::size_t i = 0; i <= n; ++i) {
            Values unit(n + 1);
            unit[i] = 1;
            CHECK(byparts::integrate(unit, 1.0) > 0);
        }
    }
}

TEST_CASE("the sum is compensated") {
    const Values values(std::size_t{1} << 20U, 0.1);
    CHECK_NEAR(byparts::integrate(values, 1.0) / (0.1 * static_cast<double>(values.size() - 1)), 1, 1e-15);
}

TEST_CASE("wrong sizes and spacings are errors; NaN and infinity propagate") {
    CHECK_THROWS_WITH_AS(byparts::integrate(tables::diag_3_6, Values(11), 1.0),
                         "byparts: too few samples: this table needs at least 12, but there are 11",
                         byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(Values(1), 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(Values(), 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(tables::gregory_4, Values(9), NAN), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(Values(9), INFINITY), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(tables::gregory_4, Values(9), 1.0, {5, 9, 10}), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate(tables::gregory_4, Values(9), 1.0, {0, 8, 10}), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate_along(tables::gregory_4, Values(81), {9, 9}, 2, 1.0), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate_along(tables::gregory_4, Values(80), {9, 9}, 0, 1.0), byparts::Error);
    for (const std::size_t at : {0, 500, 997}) {
        Values values(1000, 1);
        values[at] = INFINITY;
        CHECK(byparts::integrate(values, 1.0) == INFINITY);
        values[at] = NAN;
        CHECK(std::isnan(byparts::integrate(values, 1.0)));
    }
}

TEST_CASE("an open rule does not evaluate the ends") {
    CHECK_NEAR(byparts::integrate(
                   tables::open_6, [](double x) { return std::sin(x) / x; }, 0, 1, 200),
               0.946083070367183, 1e-13);
}

TEST_CASE("integrals along each axis") {
    const std::array<std::size_t, 3> sizes{9, 10, 37};
    const Values array = noise(sizes[0] * sizes[1] * sizes[2], 2);
    for (std::size_t axis = 0, step = array.size(); axis < 3; ++axis) {
        step /= sizes[axis];
        const Values result =
            byparts::integrate_along(tables::diag_2_4, array, {sizes[0], sizes[1], sizes[2]}, axis, 0.5);
        REQUIRE(result.size() == array.size() / sizes[axis]);
        for (std::size_t k = 0; k < result.size(); ++k) {
            const byparts::Strided<double> line(&array[k / step * step * sizes[axis] + k % step], sizes[axis],
                                                static_cast<std::ptrdiff_t>(step));
            CHECK_NEAR(result[k], byparts::integrate(tables::diag_2_4, line, 0.5), 1e-13);
        }
    }
}

TEST_CASE("a stream gives the integral of what it has had") {
    const Values values = noise(9000, 3);
    byparts::Accumulator<> automatic(0.5);
    byparts::Accumulator<> wide(tables::nonnegative_20, 0.5);
    CHECK_THROWS_AS((void)automatic.value(), byparts::Error);
    for (std::size_t count = 1; count <= values.size(); ++count) {
        automatic.push(values[count - 1]);
        wide.push(values[count - 1]);
        if (count < 2 || (count > 20 && count % 4096 > 80)) continue;
        const byparts::Strided<double> so_far(values.data(), count);
        REQUIRE(std::abs(automatic.value() - byparts::integrate(so_far, 0.5)) < 1e-11);
        if (count >= 76)
            REQUIRE(std::abs(wide.value() - byparts::integrate(tables::nonnegative_20, so_far, 0.5)) < 1e-11);
    }
}

TEST_CASE("a running integral has the full order at every sample") {
    const auto worst = [](std::size_t n) {
        const Values running = byparts::cumulative_integral(tables::gregory_6, sampled(n, exponential),
                                                            1.0 / static_cast<double>(n));
        const Values wanted = sampled(n, [](double x) { return std::expm1(x); });
        return std::transform_reduce(
            running.begin(), running.end(), wanted.begin(), 0.0,
            [](double a, double b) { return std::max(a, b); },
            [](double a, double b) { return std::abs(a - b); });
    };
    CHECK_NEAR(rate(20, worst), 6, 0.2);
    for (std::size_t count = 2; count < 16; ++count)
        CHECK_NEAR(byparts::cumulative_integral(noise(count, 4), 1.0).back(),
                   byparts::integrate(noise(count, 4), 1.0), 1e-12);
    CHECK_THROWS_AS(byparts::cumulative_integral(tables::midpoint_4, Values(20), 1.0), byparts::Error);
}

TEST_CASE("the error estimate is above the error, and not far above") {
    for (const std::size_t n : {16, 32, 64}) {
        const auto [value, error] = byparts::integrate_with_error(tables::diag_2_4, sampled(n, exponential),
                                                                  1.0 / static_cast<double>(n));
        const double truth = std::abs(value - std::expm1(1.0));
        CHECK((truth < error && error < 20 * truth));
    }
    const auto kink =
        byparts::integrate_with_error(sampled(100, [](double x) { return std::abs(x - 0.5); }), 0.01);
    CHECK(kink.error >= std::abs(kink.value - 0.25));
    CHECK(std::isinf(byparts::integrate_with_error(Values{1, 2}, 1.0).error));
}

TEST_CASE("a view is read by its elements, whatever its data() points at") {
    struct Picked {
        const Values& all;
        std::vector<std::size_t> indices;
        [[nodiscard]] std::size_t size() const { return indices.size(); }
        [[nodiscard]] const double* data() const { return all.data(); }
        const double& operator[](std::size_t i) const { return all[indices[i]]; }
    };
    struct Doubled {
        const Values& all;
        [[nodiscard]] std::size_t size() const { return all.size(); }
        [[nodiscard]] const double* data() const { return all.data(); }
        double operator[](std::size_t i) const { return 2 * all[i]; }
    };
    const Values all = noise(200, 3);
    std::vector<std::size_t> swapped(60);
    std::iota(swapped.begin(), swapped.end(), 0);
    std::vector<std::size_t> strided = swapped;
    std::vector<std::size_t> later = swapped;
    for (std::size_t& index : strided) index *= 3;
    for (std::size_t& index : later) index += 7;
    swapped[30] = 150;
    for (const auto& indices : {strided, later, swapped}) {
        Values copy;
        for (const std::size_t index : indices) copy.push_back(all[index]);
        CHECK_NEAR(byparts::integrate(Picked{all, indices}, 1.0), byparts::integrate(copy, 1.0), 1e-13);
        CHECK(byparts::derivative(tables::diag_2_4, Picked{all, indices}, 1.0) ==
              byparts::derivative(tables::diag_2_4, copy, 1.0));
    }
    CHECK_NEAR(byparts::integrate(Doubled{all}, 1.0), 2 * byparts::integrate(all, 1.0), 1e-12);
}

TEST_CASE("a table is refused below the grid from which it is proved") {
    byparts::Scheme<double> late = byparts::scheme(tables::diag_1_2);
    CHECK(late.certified_from == 2);
    late.certified_from = 11;
    CHECK(byparts::derivative(late, noise(11, 1), 1.0).size() == 11);
    CHECK_THROWS_WITH(byparts::derivative(late, noise(10, 1), 1.0), doctest::Contains("at least 11"));
    CHECK_THROWS_AS(byparts::integrate(late, noise(10, 1), 1.0), byparts::Error);
}

}  // namespace tests
