// Samples for the tests of the runtime.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "byparts/quadrature.hpp"
#include "byparts/tables.hpp"

namespace tests {

namespace tables = byparts::tables;
using Values = std::vector<double>;

/// On n intervals of [0, 1].
template <class Function>
auto sampled(std::size_t n, const Function& f) {
    std::vector<decltype(f(0.0))> values;
    for (std::size_t i = 0; i <= n; ++i) values.push_back(f(static_cast<double>(i) / static_cast<double>(n)));
    return values;
}

inline Values noise(std::size_t count, unsigned seed) {
    std::mt19937 engine(seed);
    Values values(count);
    for (double& value : values) value = std::ldexp(static_cast<double>(engine()), -32);
    return values;
}

/// From n intervals to twice as many.
template <class Error>
double rate(std::size_t n, const Error& error) {
    return std::log2(std::abs(static_cast<double>(error(n) / error(2 * n))));
}

#define CHECK_NEAR(value, wanted, tolerance) CHECK_LE(std::abs((value) - (wanted)), tolerance)

}  // namespace tests
