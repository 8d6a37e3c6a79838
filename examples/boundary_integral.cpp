// u(t) - (1 / 2 pi) int log|z(t) - z(s)| u(s) ds = f(t) on an ellipse, by Nystrom's method with Kapur and
// Rokhlin's rule.
#include <byparts/singular.hpp>
#include <byparts/tables/log_two_sided_6.hpp>
#include <complex>
#include <cstdio>

namespace {

const double pi = std::acos(-1.0);

std::complex<double> ellipse(double t) { return {1.25 * std::cos(t), 0.75 * std::sin(t)}; }

double largest_error(int n) {
    const double h = 2 * pi / n;
    const auto points = byparts::periodic_points(byparts::tables::log_two_sided_6, 0.0, 2 * pi, n + 1);
    // The kernel multiplies cos 3s by -(pi / 3) (1 + 4^-3), so this f gives u = cos 3t.
    const double factor = 1 + (1 + 1.0 / 64) / 6;
    std::vector<double> u(n);
    // The operator's norm is below 1, so its Neumann series converges.
    for (int sweep = 0; sweep < 100; ++sweep) {
        const std::vector<double> before = u;
        for (int i = 0; i < n; ++i) {
            u[i] = factor * std::cos(3 * i * h);
            for (const auto& point : points) {
                const auto j = static_cast<int>(std::lround(point.distance / h) + i + n) % n;
                u[i] +=
                    point.weight * std::log(std::abs(ellipse(i * h) - ellipse(j * h))) * before[j] / (2 * pi);
            }
        }
    }
    double largest = 0;
    for (int i = 0; i < n; ++i) largest = std::max(largest, std::abs(u[i] - std::cos(3 * i * h)));
    return largest;
}

}  // namespace

int main() {
    // A two-sided rule gains one order by symmetry.
    const double rate = std::log2(largest_error(128) / largest_error(256));
    std::printf("rate %.1f\n", rate);
    return std::abs(rate - 7) < 0.2 ? 0 : 1;
}
