// Uses headers that the build derives from recipes.json.
#include <byparts/quadrature.hpp>
#include <cmath>
#include <cstdio>
#include <solver/tables.hpp>

int main() {
    // The rule is open, so it never divides 0 by 0.
    const auto sinc = [](double x) { return std::sin(x) / x; };
    std::printf("Si(1) = %.9f\n", byparts::integrate(byparts::tables::wall_rule, sinc, 0, 1, 101));
}
