// u(t) - (1 / 2 pi) int log|z(t) - z(s)| u(s) ds = f(t) on an ellipse, by Nystrom's method with Kapur and
// Rokhlin's rule.
#include <algorithm>
#include <byparts/singular.hpp>
#include <byparts/tables/log_two_sided_6.hpp>
#include <complex>
#include <cstdio>

namespace {

const double pi = std::acos(-1.0);

std::complex<double> ellipse(double t) { return {1.25 * std::cos(t), 0.75 * std::sin(t)}; }

/// Of the equations in these rows, whose last column is the right side, by elimination with pivoting.
std::vector<double> solution(std::vector<std::vector<double>> rows) {
    const auto n = static_cast<int>(rows.size());
    for (int k = 0; k < n; ++k) {
        const auto is_smaller = [&](const auto& a, const auto& b) { return std::abs(a[k]) < std::abs(b[k]); };
        std::swap(rows[k], *std::max_element(rows.begin() + k, rows.end(), is_smaller));
        for (int i = 0; i < n; ++i) {
            const double factor = i == k ? 0 : rows[i][k] / rows[k][k];
            for (int j = k; j <= n; ++j) rows[i][j] -= factor * rows[k][j];
        }
    }
    std::vector<double> u(n);
    for (int i = 0; i < n; ++i) u[i] = rows[i][n] / rows[i][i];
    return u;
}

double largest_error(int n) {
    const double h = 2 * pi / n;
    const auto points = byparts::periodic_points(byparts::tables::log_two_sided_6, 0.0, 2 * pi, n + 1);
    // The kernel multiplies cos 3s by -(pi / 3) (1 + 4^-3), so this f gives u = cos 3t.
    const double factor = 1 + (1 + 1.0 / 64) / 6;
    std::vector<std::vector<double>> rows(n, std::vector<double>(n + 1));
    for (int i = 0; i < n; ++i) {
        rows[i][i] = 1;
        rows[i][n] = factor * std::cos(3 * i * h);
        for (const auto& point : points) {
            const auto j = static_cast<int>(std::lround(point.distance / h) + i + n) % n;
            rows[i][j] -= point.weight * std::log(std::abs(ellipse(i * h) - ellipse(j * h))) / (2 * pi);
        }
    }
    const std::vector<double> u = solution(rows);
    double largest = 0;
    for (int i = 0; i < n; ++i) largest = std::max(largest, std::abs(u[i] - std::cos(3 * i * h)));
    return largest;
}

}  // namespace

int main() {
    // A two-sided rule of order 6 gains one by symmetry, so the error is h^7 log h.
    std::printf("rate %.1f\n", std::log2(largest_error(32) / largest_error(512)) / 4);
}
