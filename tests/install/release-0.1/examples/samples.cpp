// Integrates samples of exp on [0, 1].
#include <byparts/quadrature.hpp>
#include <byparts/tables/diag_3_6.hpp>
#include <cmath>
#include <cstdio>
#include <vector>

int main() {
    const int intervals = 32;
    const double h = 1.0 / intervals;
    std::vector<double> samples;
    for (int i = 0; i <= intervals; ++i) samples.push_back(std::exp(i * h));

    const double exact = std::expm1(1.0);
    const auto [value, estimate] = byparts::integrate_with_error(samples, h);
    std::printf("diag-3-6: error %.1e\n", exact - byparts::integrate(byparts::tables::diag_3_6, samples, h));
    std::printf("order %d: error %.1e, estimated as %.1e\n", byparts::automatic_order(samples.size()),
                exact - value, estimate);
}
