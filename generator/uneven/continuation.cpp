#include "byparts/generator/uneven/continuation.hpp"

#include <numbers>

#include "byparts/core/fail.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact::uneven {
namespace {

RationalVector minus_stencil(int order, bool upwind) {
    return upwind ? opposite_stencil(upwind_stencil(order)) : central_stencil(order);
}

/// No two have the same wave number, from 0.1 to 1.1. The grids have up to 300 nodes, and most are short,
/// where the closure matters most.
std::vector<Wave> spread_waves(int count, int width) {
    std::vector<Wave> waves;
    for (int j = 0; j < count; ++j) {
        const double scattered = std::fmod(0.5 + j * std::numbers::phi, 1);
        const double nodes = shortest_grid * std::pow(300.0 / shortest_grid, std::pow(scattered, 2.5));
        waves.push_back(
            {0.1 * std::pow(11, (j + 0.5) / count), std::max(static_cast<int>(nodes), 2 * width)});
    }
    return waves;
}

/// The usual error of a wave: the phase error of the stencil, and a smooth curve through this closure's
/// errors on long waves. The curve steepens as those of good closures do.
void calibrate(std::vector<Wave>& waves, Closure closure, const RationalVector& stencil, int order) {
    const RationalVector offsets = unit_points(-(length(stencil) / 2), length(stencil));
    Rational leading;
    for (int j = 0; j < length(stencil); ++j) leading += stencil[j] * power(offsets[j], order + 1);
    const double constant = to_double(abs(leading) / Rational(factorial(order + 1)));
    const auto curve = [&](double k) {
        return std::pow(k, closure.boundary_order + 1) * std::pow(1 + std::pow(k / 0.3, 2), 1.8);
    };
    closure.project();
    const Ends ends(closure);
    const int long_waves = length(waves) * 3 / 5;
    double height = 1;
    for (int j = 0; j < long_waves; ++j)
        height *=
            std::pow(Advected(ends, waves[j]).error().norm() / curve(waves[j].number), 1.0 / long_waves);
    for (Wave& wave : waves) {
        const double phase = 0.3 * wave.nodes * constant * std::pow(2 * std::sin(wave.number / 2), order + 1);
        wave.usual_error = std::hypot(phase, height * curve(wave.number));
    }
}

Closure improved(Closure closure, Goal& goal, int order, bool upwind, double worthwhile) {
    for (const int steps : {10, 150}) {
        calibrate(goal.waves, closure, minus_stencil(order, upwind), order);
        closure = descend(std::move(closure), goal, steps, worthwhile);
    }
    return closure;
}

/// Each gap in turn takes the fewest decimals for which the rest can make up.
std::optional<Found> with_short_nodes(Closure closure, Goal goal) {
    constexpr double affordable = 0.004;
    constexpr int most_places = 9;
    RationalVector nodes{0};
    for (int i = 0; i < closure.gaps.size(); ++i) {
        goal.task = fmt::format("rounding node {}", i + 1);

        const double before = cost(closure, goal);
        for (int places = 2; length(nodes) == i + 1; ++places) {
            if (places > most_places) return std::nullopt;
            const Rational gap = round_to_places(to_rational(closure.gaps(i)), places);
            goal.held_gaps = i;
            Closure trial = with_next_gap(closure, goal, to_wide(gap));
            goal.held_gaps = i + 1;
            trial = descend(std::move(trial), goal, 2, 0);
            if (!(cost(trial, goal) < before + affordable) || !is_feasible(trial, goal)) continue;
            closure = std::move(trial);
            nodes.push_back(nodes.back() + gap);
        }
    }
    while (nodes.size() > 1 && nodes.back() - nodes[nodes.size() - 2] == 1) nodes.pop_back();
    if (nodes.size() == 1) nodes.clear();
    return Found{std::move(closure), std::move(nodes)};
}

}  // namespace

Rational usual_radius(int order, bool upwind) {
    if (upwind) return order < 6 ? fraction(33, 10) : fraction(9, 2);
    // To order 12 they are just under the norms of the best published operators.
    constexpr std::array tenths{22, 30, 42, 59, 63, 64, 71, 78};
    return fraction(tenths.at(order / 2 - 1), 10);
}

std::optional<Found> best_closure(const Wish& wish) {
    std::optional<Closure> closure;
    Goal goal{"", spread_waves(14, wish.width)};
    for (int order = 2 + wish.order % 2; order <= wish.order; order += 2) {
        const int accuracy = std::min(wish.boundary_order, order / 2);
        const int width = std::max({wish.width - wish.order + order, 2 * accuracy, order / 2 + 1});
        const Closure blank(minus_stencil(order, wish.upwind), accuracy, std::min(width, wish.width));
        goal.task = fmt::format("optimising order {} of {}", order, wish.order);
        goal.radius = std::min(wish.radius, to_double(usual_radius(order, wish.upwind)) + 0.4);
        closure = improved(closure ? closure->extended_to(blank) : blank, goal, order, wish.upwind, 0.02);
    }
    while (goal.radius < wish.radius) {
        goal.radius = std::min(1.25 * goal.radius, wish.radius);
        const Closure before = *closure;
        closure = improved(*closure, goal, wish.order, wish.upwind, 0.02);
        if (cost(before, goal) < cost(*closure, goal) + 0.02) goal.radius = wish.radius;
    }
    goal.task = "refining";
    goal.waves = spread_waves(28, wish.width);
    for (const double barrier : {0.01, 0.002}) {
        goal.barrier = barrier;
        closure = improved(*closure, goal, wish.order, wish.upwind, 0.002);
    }
    return is_feasible(*closure, goal) ? with_short_nodes(*closure, goal) : std::nullopt;
}

}  // namespace byparts::exact::uneven
