// Derives end-corrected trapezoid rules.
#include "byparts/generator/irrational/rules.hpp"
#include "byparts/generator/posed.hpp"

namespace byparts::exact {

Outcome derive(const RuleRequest& request) {
    if (is_irrational(request)) return derive_irrational(request);
    const Posed posed = pose(request);
    Outcome outcome{Status::found, posed.blank};
    const bool is_gregory = posed.blank.nodes.empty() && posed.problem.pins.empty() && !request.nonnegative;
    if (is_gregory && request.width.value_or(request.order - 1) == request.order - 1) {
        outcome.table.weights = gregory_weights(request.order);
        return outcome;
    }
    const WeightProblem weights = weight_problem(posed);
    const int width =
        request.width ? *request.width : weights.narrowest(posed.least_width).value_or(posed.least_width);
    if (weights.obstacle(width)) return impossible_weights(posed, weights, width);

    Solution solution = weights.solve(width, request.objective, outcome.notes);
    outcome.table.weights = std::move(solution.values);
    outcome.near_optimal = solution.near_optimal;
    if (request.nonnegative) outcome.table.certificate = narrower_certificate(posed, weights, width);
    return outcome;
}

}  // namespace byparts::exact
