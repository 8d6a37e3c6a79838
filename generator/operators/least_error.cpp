#include "byparts/generator/operators/least_error.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/operators/chart.hpp"
#include "byparts/generator/operators/closed_form.hpp"

namespace byparts::exact {
namespace {

/// With H e = g + E z, the error e^T H e is least where E^T e = 0. That is linear in z and e together.
AffineFamily least_error_family(const ClosureSystem& system, const AffineFamily& operators,
                                const Table& table) {
    const int width = system.width();
    const int count = length(operators.free);
    std::vector<Equation> equations(width + count);
    for (int i = 0; i < width; ++i) {
        const AffineForm error = system.error_form(i, system.posed().boundary_order() + 1);
        equations[count + i].right_side = error.constant + error.linear_part(operators.origin);
        for (int j = 0; j < width; ++j) equations[count + i].terms.emplace_back(j, table.norm_entry(i, j));
        for (int k = 0; k < count; ++k) {
            const Rational slope = error.linear_part(operators.directions[k]);
            equations[count + i].terms.emplace_back(width + k, -slope);
            equations[k].terms.emplace_back(i, slope);
        }
    }
    const AffineFamily optimal = solve_linear(equations, width + count).value();
    const auto parameters = [&](const RationalVector& all) {
        return RationalVector(all.begin() + width, all.end());
    };
    const AffineFamily changes{RationalVector(operators.origin.size()), operators.free, operators.directions};
    AffineFamily result{operators.member(parameters(optimal.origin)), {}, {}};
    for (std::size_t k = 0; k < optimal.free.size(); ++k) {
        result.free.push_back(operators.free[optimal.free[k] - width]);
        result.directions.push_back(changes.member(parameters(optimal.directions[k])));
    }
    return result;
}

}  // namespace

RationalVector least_error_member(const ClosureSystem& system, const AffineFamily& operators) {
    if (operators.free.empty()) return operators.origin;
    report_progress("minimising the boundary error");
    const Table table = system.table(operators.origin);
    AffineFamily optimal = least_error_family(system, operators, table);
    if (optimal.free.empty()) return optimal.origin;

    std::vector<AffineForm> entries;
    DoubleVector aim;
    for (int unknown = 0; unknown < length(system.unknowns()); ++unknown) {
        const auto [field, i, j] = system.unknowns()[unknown];
        if (field != Field::rows) continue;
        const double scale = std::ceil(
            1 / std::sqrt(std::max(to_double(table.norm_entry(i, i) * table.norm_entry(j, j)), 1e-60)));
        entries.push_back({0, {{unknown, Rational(scale)}}});
        aim.push_back(scale * preferred_entry(table, i, j));
    }
    const int count = length(optimal.free);
    return Chart(std::move(optimal), std::move(entries), aim).member(VectorXd::Zero(count), 1e-4);
}

}  // namespace byparts::exact
