// Integrates x y over the quarter ring 1 <= r <= 2, from the coordinates of its nodes alone.
#include <byparts/quadrature.hpp>
#include <byparts/tables/diag_3_6.hpp>
#include <cmath>
#include <cstdio>
#include <vector>

int main() {
    const auto& table = byparts::tables::diag_3_6;
    const std::vector<double> radii = byparts::grid_points(table, 1, 2, 33);
    const std::vector<double> angles = byparts::grid_points(table, 0, std::acos(0.0), 65);
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> f;
    for (const double r : radii) {
        for (const double angle : angles) {
            x.push_back(r * std::cos(angle));
            y.push_back(r * std::sin(angle));
            f.push_back(x.back() * y.back());
        }
    }
    const double integral = byparts::integrate_curvilinear(table, {radii.size(), angles.size()}, f, x, y);
    std::printf("%.8f, for the exact 15/8\n", integral);
}
