// u_t + u_x = 0 on [0, 1], with the inflow imposed by a penalty term.
#include <algorithm>
#include <byparts/quadrature.hpp>
#include <byparts/tables/optimised_6.hpp>
#include <cstdio>

#include "runge_kutta.hpp"

namespace {

constexpr const auto& table = byparts::tables::optimised_6;

/// Calls watch(u, h) after each step up to t = 1.
template <class Inflow, class Watch>
void solve(std::vector<double>& u, double share_of_step, const Inflow& inflow, const Watch& watch) {
    const double h = byparts::grid_spacing(table, 0, 1, u.size());
    const auto d = byparts::operator_of(table, h);
    const auto left = byparts::boundary_value(table, byparts::End::left, h);
    const auto slope = [&](double t, const std::vector<double>& state, std::vector<double>& out) {
        d.apply(state, out, -1);
        left.lift(inflow(t) - left(state), out);
    };
    const double steps = std::ceil(1 / (share_of_step * byparts::time_step(table, h)));
    RungeKutta method(u.size());
    for (int k = 0; k < steps; ++k) {
        method.step(slope, k / steps, 1 / steps, u);
        watch(u, h);
    }
}

double error(std::size_t n) {
    const std::vector<double> x = byparts::grid_points(table, 0, 1, n + 1);
    std::vector<double> u(x.size());
    for (std::size_t i = 0; i <= n; ++i) u[i] = std::sin(25 * x[i]);
    solve(
        u, 0.05, [](double t) { return std::sin(-25 * t); }, [](const auto& /*u*/, double /*h*/) {});
    for (std::size_t i = 0; i <= n; ++i) u[i] -= std::sin(25 * (x[i] - 1));
    return byparts::norm(table, u, byparts::grid_spacing(table, 0, 1, n + 1));
}

/// Of rough data without inflow, at the full time step.
bool energy_grows() {
    std::vector<double> u(101);
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = std::sin(static_cast<double>(i * i));
    std::vector<double> norms;
    solve(
        u, 1, [](double /*t*/) { return 0.0; },
        [&](const auto& state, double h) { norms.push_back(byparts::norm(table, state, h)); });
    return !std::is_sorted(norms.rbegin(), norms.rend()) || !std::isfinite(norms.back());
}

}  // namespace

int main() {
    std::printf("rate %.1f; the energy %s\n", std::log2(error(100) / error(200)),
                energy_grows() ? "grows" : "does not grow");
}
