#include "byparts/generator/irrational/chebyshev_system.hpp"

namespace byparts::exact {

std::vector<Ball> ChebyshevSystem::moments(const Rational& a) const {
    std::vector<Ball> all;
    for (int k = 0; k + 1 < order; k += two_sided ? 2 : 1) {
        all.push_back(-1 * hurwitz_zeta(-k, Ball(a)));
        if (singularity)
            all.push_back(*singularity == 0 ? hurwitz_zeta_slope(-k, Ball(a))
                                            : -1 * hurwitz_zeta(-k - *singularity, Ball(a)));
    }
    return all;
}

std::vector<std::pair<Ball, Ball>> ChebyshevSystem::at(const Ball& x) const {
    const Rational g = singularity.value_or(0);
    const Ball factor = g == 0 ? logarithm(x) : raised(x, g);
    std::vector<std::pair<Ball, Ball>> values;
    Ball monomial(1);
    for (int k = 0; k + 1 < order; ++k, monomial = monomial * x) {
        if (two_sided && k % 2 != 0) continue;
        values.emplace_back(monomial, k * monomial);
        const Ball value = monomial * factor;
        if (singularity) values.emplace_back(value, (k + g) * value + (g == 0 ? monomial : Ball()));
    }
    return values;
}

}  // namespace byparts::exact
