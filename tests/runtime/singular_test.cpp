#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <byparts/singular.hpp>
#include <byparts/tables/gregory_4.hpp>
#include <byparts/tables/hybrid_24.hpp>
#include <byparts/tables/hybrid_8.hpp>
#include <byparts/tables/log_hybrid_10.hpp>
#include <byparts/tables/log_hybrid_2.hpp>
#include <byparts/tables/log_hybrid_6.hpp>
#include <byparts/tables/log_two_sided_6.hpp>
#include <byparts/tables/root_hybrid_8.hpp>

namespace singular_tests {

using namespace byparts;
using namespace byparts::tables;
using Quad = boost::multiprecision::cpp_bin_float_quad;

/// Of exp(x) log x over [0, b], or of exp(x) / sqrt(x), by the series. A negative b gives the side before 0.
inline Quad series(bool logs, const Quad& b = 1) {
    Quad total = 0;
    Quad term = abs(b);
    for (int k = 0; k < 60; term = term * b / ++k)
        total +=
            logs ? term * (log(abs(b)) - Quad(1) / (k + 1)) / (k + 1) : term / sqrt(abs(b)) / (k + Quad(0.5));
    return total;
}

template <class Error>
double rate_of(const Error& error, std::size_t intervals = 200) {
    return static_cast<double>(log(abs(error(intervals + 1) / error(2 * intervals + 1))) / log(Quad(2)));
}

TEST_CASE("each end has the rate of its own rule, and no more") {
    const auto with_log = [](const Quad& x) { return Quad(exp(x) * log(x)); };
    const auto with_root = [](const Quad& x) { return Quad(exp(x) / sqrt(x)); };
    const auto rate = [](const auto& left, const auto& right, const auto& f, const Quad& exact,
                         std::size_t intervals = 200) {
        return rate_of(
            [&](std::size_t n) { return Quad(integrate(left, right, f, Quad(0), Quad(1), n) - exact); },
            intervals);
    };
    // The error is h^q (a log h + b), which nears its rate slowly.
    CHECK(std::abs(rate(log_hybrid_6, hybrid_24, with_log, series(true), 1'600) - 5.85) < 0.2);
    CHECK(rate(log_hybrid_10, hybrid_24, with_log, series(true), 50) > 9.5);
    CHECK(std::abs(rate(root_hybrid_8, hybrid_24, with_root, series(false)) - 7.5) < 0.2);
    CHECK(std::abs(rate(log_hybrid_10, gregory_4, with_log, series(true)) - 4) < 0.2);
    CHECK(std::abs(rate(
                       hybrid_8, hybrid_24, [](const Quad& x) { return Quad(exp(x)); }, exp(Quad(1)) - 1) -
                   8) < 0.2);
    CHECK(rate(log_hybrid_10, hybrid_24, with_root, series(false)) < 0.6);
}

TEST_CASE("a singular point inside takes either sort of rule") {
    const auto f = [](const Quad& /*x*/, const Quad& distance) {
        return Quad(exp(distance) * log(abs(distance)));
    };
    const auto rate = [&](const auto& rule) {
        return rate_of(
            [&](std::size_t n) {
                return Quad(integrate_across(rule, hybrid_24, f, Quad(6.5), Quad(7), Quad(8), n) -
                            series(true, -0.5) - series(true));
            },
            1'600);
    };
    CHECK(std::abs(rate(log_two_sided_6) - 6.85) < 0.3);
    CHECK(std::abs(rate(log_hybrid_6) - 5.85) < 0.3);
}

TEST_CASE("a periodic integrand is met around its singular point") {
    const Quad pi = acos(Quad(-1));
    const auto f = [](const Quad& t) { return Quad(cos(2 * (t - 1)) * log(abs(2 * sin((t - 1) / 2)))); };
    const auto error = [&](std::size_t n) {
        return Quad(integrate_periodic(log_two_sided_6, f, Quad(1), Quad(2 * pi), n) + pi / 2);
    };
    CHECK(std::abs(rate_of(error, 3'200) - 6.85) < 0.2);
}

TEST_CASE("the distance keeps its digits at an end far from 0") {
    const auto f = [](double /*x*/, double distance) {
        return distance > 0 ? 1 / std::sqrt(distance) : 1 / std::sqrt(1 + distance);
    };
    CHECK(std::abs(integrate(root_hybrid_8, hybrid_24, f, 1e9, 1e9 + 1, 200) - 2) < 1e-14);
}

TEST_CASE("an irrational node is correctly rounded in each type") {
    const Quad node = Quad("0.159154943091895335768883763372514362034459645740456448747667");
    CHECK(scheme<Quad>(log_hybrid_2).nodes[0] == node);
    CHECK(scheme<long double>(log_hybrid_2).nodes[0] == static_cast<long double>(node));
    CHECK(log_hybrid_2.nodes[0] == static_cast<double>(node));
}

TEST_CASE("a singular rule is not used where it would be wrong") {
    const auto f = [](double x) { return x; };
    CHECK_THROWS_AS(integrate(log_two_sided_6, hybrid_8, f, 0, 1, 50), Error);
    CHECK_THROWS_AS(integrate_across(log_hybrid_10, log_two_sided_6, f, 0, 1, 2, 50), Error);
    CHECK_THROWS_AS(integrate_across(log_hybrid_10, hybrid_8, f, 0, 2, 1, 50), Error);
    CHECK_THROWS_AS(integrate(log_hybrid_10, hybrid_8, f, 0, 1, 13), Error);
    CHECK(std::abs(integrate(log_hybrid_10, hybrid_8, f, 0, 1, 14) - 0.5) < 1e-15);
}

}  // namespace singular_tests
