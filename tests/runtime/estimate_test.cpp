#include <functional>
#include <random>

#include "grids.hpp"

namespace tests {
namespace {

struct Integrand {
    std::function<double(double)> f;
    double integral;
};

/// On [0, 1], with parameters from `uniform`.
Integrand varied(const std::string& family, const std::function<double(double, double)>& uniform) {
    const double c = uniform(0, 1);
    const double k = uniform(0.3, 9);
    const double steep = std::exp(uniform(2, 7));
    const double a = uniform(0.05, 3);
    const auto power_integral = [=](double g) {
        return (std::pow(c, g + 1) + std::pow(1 - c, g + 1)) / (g + 1);
    };
    if (family == "kink")
        return {[=](double x) { return std::abs(x - c) + std::exp(x); }, power_integral(1) + std::expm1(1)};
    if (family == "cusp") return {[=](double x) { return std::pow(std::abs(x - c), a); }, power_integral(a)};
    if (family == "jump") return {[=](double x) { return x < c ? 1 + x : x; }, c + 0.5};
    if (family == "power") return {[=](double x) { return std::pow(x, a) + c * x; }, 1 / (a + 1) + c / 2};
    if (family == "decay")
        return {[=](double x) { return std::exp(-steep * x); }, -std::expm1(-steep) / steep};
    if (family == "peak")
        return {[=](double x) { return 1 / (1 + 25 * k * k * (x - c) * (x - c)); },
                (std::atan(5 * k * c) + std::atan(5 * k * (1 - c))) / (5 * k)};
    if (family == "noise")
        return {[=](double x) { return std::exp(x) + uniform(-1, 1) / (steep * steep); }, std::expm1(1)};
    return {[=](double x) { return std::sin(k * x + 6 * c) + std::exp(a * x); },
            (std::cos(6 * c) - std::cos(k + 6 * c)) / k + std::expm1(a) / a};
}

/// The estimate over the true error, in rising order.
template <class Integrate>
Values margins(const std::string& family, const Integrate& integrate) {
    std::mt19937 random(7);
    const auto uniform = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random()) / 0x1p32;
    };
    Values all;
    for (int round = 0; round < 300; ++round) {
        const auto n = static_cast<std::size_t>(std::exp(uniform(2.8, 6)));
        const Integrand integrand = varied(family, uniform);
        const auto [value, error] = integrate(sampled(n, integrand.f), 1.0 / static_cast<double>(n));
        all.push_back(error / std::max(std::abs(value - integrand.integral), 2e-16 * std::abs(value)));
    }
    std::sort(all.begin(), all.end());
    return all;
}

}  // namespace

TEST_CASE("the error estimate is seldom too low, and on smooth samples not far too high") {
    for (const std::string family : {"kink", "cusp", "jump", "power", "decay", "peak", "noise", "smooth"}) {
        for (const Values& sorted :
             {margins(family, [](const Values&u, double h) { return byparts::integrate_with_error(u, h); }),
              margins(family, [](const Values&u,
                                 double h) { return byparts::integrate_with_error(tables::diag_2_4, u, h); }),
              margins(family, [](const Values&u, double h) {
                  return byparts::integrate_with_error(tables::gregory_2, u, h);
              })}) {
            INFO(family);
            CHECK(sorted[sorted.size() / 50] > 1);
            CHECK(sorted[sorted.size() / 2] < 300);
            if (family == "smooth") CHECK(sorted[sorted.size() * 49 / 50] < 1000);
        }
    }
}

TEST_CASE("the estimate sees a jump anywhere in a long stream, at any magnitude") {
    for (const std::size_t place : {3, 20, 1'020, 1'100, 2'050, 2'990}) {
        for (const double size : {1e-200, 1.0, 1e200}) {
            Values u(3'000, size);
            std::fill(u.begin(), u.begin() + static_cast<std::ptrdiff_t>(place), 0);
            const double error = byparts::integrate_with_error(u, 1.0).error / size;
            CHECK((error > 0.5 && error < 5));
        }
    }
}

TEST_CASE("the advice tells smooth, periodic and rough samples apart") {
    const auto advised = [](std::size_t n, double (*f)(double)) {
        const byparts::Advice advice = byparts::advise(sampled(n, f));
        return std::pair(advice.look, advice.order);
    };
    for (const std::size_t n : {24, 150}) {
        CHECK(advised(n, [](double x) { return std::exp(x); }) == std::pair(byparts::Look::smooth, 8));
        CHECK(advised(n, [](double x) { return std::sin(3.141592653589793 * x); }).first ==
              byparts::Look::smooth);
        CHECK(advised(n, [](double x) { return std::exp(std::sin(6.283185307179586 * x + 1)); }) ==
              std::pair(byparts::Look::periodic, 2));
        CHECK(advised(n, [](double x) { return x < 0.41 ? 0 : x; }) == std::pair(byparts::Look::rough, 2));
    }
}

TEST_CASE("a running integral hardly rings at a pulse, and keeps the order of any table") {
    Values pulse(41);
    pulse[20] = 1;
    for (const Values& running : {byparts::cumulative_integral(pulse, 1.0),
                                  byparts::cumulative_integral(tables::nonnegative_12, pulse, 1.0)}) {
        CHECK(*std::min_element(running.begin(), running.end()) > -0.08);
        CHECK(*std::max_element(running.begin(), running.end()) < 1.08);
    }
    const auto worst = [](const auto& table, int degree) {
        const Values running = byparts::cumulative_integral(
            table, sampled(32, [&](double x) { return std::pow(32 * x - 16, degree); }), 1.0);
        double largest = 0;
        for (std::size_t k = 0; k < running.size(); ++k)
            largest = std::max(largest, std::abs(running[k] * (degree + 1) -
                                                 std::pow(static_cast<double>(k) - 16, degree + 1) +
                                                 std::pow(-16, degree + 1)));
        return largest / std::pow(16, degree + 1);
    };
    CHECK((worst(tables::gregory_5, 3) < 1e-13 && worst(tables::gregory_5, 4) > 1e-9));
    CHECK((worst(tables::diag_3_6, 4) < 1e-13 && worst(tables::diag_3_6, 5) > 1e-9));
    CHECK((worst(tables::nonnegative_12, 10) < 1e-13 && worst(tables::nonnegative_12, 11) > 1e-9));
}

}  // namespace tests
