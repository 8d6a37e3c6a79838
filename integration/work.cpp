#include "byparts/integration/work.hpp"

#include <numbers>

#include "byparts/core/fail.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/wave.hpp"

namespace byparts::integration {

Convergence error_and_work(const Contestant& contestant, const std::vector<int>& intervals) {
    constexpr std::array wavelengths{5.0, 6.5, 8.0};
    constexpr double stable_radius = 2.6;  // of the half disc in RK4's region
    const exact::Table& table = contestant.jacobian.table;
    const int derivative = describe(table.kind).derivative;
    if (derivative != 1 && derivative != 2)
        exact::fail("{} is of kind {}; this study takes first and second derivatives", contestant.name,
                    to_string(table.kind));
    if (!table.right.empty())
        exact::fail("{} has a right end of its own, and this study mirrors the left one", contestant.name);
    const exact::TableFields<double> fields(
        table, [](const exact::Place& /*place*/, const exact::Rational& x) { return exact::to_double(x); });
    Convergence result{contestant.name};
    for (const int n : intervals) {
        const auto norm = n + 1 < minimum_nodes(table) ? std::nullopt : operator_norm(table, n + 1);
        if (!norm) continue;
        const exact::WaveProblem problem(fields, n + 1);
        double error = 1;
        for (const double count : wavelengths)
            error *= std::cbrt(problem.response(2 * std::numbers::pi * count / n).size);
        const double steps = std::ceil(problem.x(n) * std::pow(*norm, 1.0 / derivative) / stable_radius);
        result.intervals.push_back(n);
        result.errors.push_back(error);
        result.work.push_back((n + 1) * steps);
    }
    if (result.errors.empty())
        exact::fail("{} needs more intervals; give them with --intervals", contestant.name);
    return result;
}

}  // namespace byparts::integration
