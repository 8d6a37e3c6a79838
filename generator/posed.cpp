#include "byparts/generator/posed.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/generator/weights/moments.hpp"

namespace byparts::exact {
namespace {

/// The checks that every request gets. Those on orders and nodes are the ones of a file.
template <class Request>
Posed pose_shared(const Request& request, Problem problem, std::optional<int> boundary_order) {
    Posed posed{std::move(problem), {}, request.width};
    posed.blank.order = request.order;
    posed.blank.boundary_order = boundary_order;
    if (request.nodes != RationalVector{0}) posed.blank.nodes = request.nodes;
    if (request.width && *request.width < 1) fail("the width must be at least 1, not {}", *request.width);
    validate(impossible(posed, {posed.problem, request.width.value_or(1), {}, {}, {}}, "").table);
    posed.blank.kind = posed.problem.kind;
    posed.blank.source = command_line(request);

    std::map<Place, const Pin*> seen;
    for (const Pin& pin : posed.problem.pins) {
        const Pin& first = *seen.emplace(pin.place, &pin).first->second;
        if (first.value != pin.value)
            fail("the pins {} and {} are for the same entry", to_string(first), to_string(pin));
        posed.least_width = std::max({posed.least_width, pin.place.row + 1, pin.place.column + 1});
        if (request.width && posed.least_width > *request.width) {
            fail("the pin {} lies outside width {}; indices start at 0", to_string(pin), *request.width);
        }
    }
    return posed;
}

void require_order_at_most(int order, int limit, std::string_view what) {
    if (order > limit) fail("order {} is past the limit of {} for {}", order, limit, what);
}

void check_objectives(const OperatorRequest& request) {
    const bool joint = request.max_radius || request.objective == OperatorObjective::radius;
    const bool pins_q = std::any_of(request.pins.begin(), request.pins.end(),
                                    [](const Pin& pin) { return pin.place.field == Field::rows; });
    if (request.norm_only && (joint || pins_q || request.objective != OperatorObjective::error)) {
        fail("--norm-only skips Q, so it takes no bound, objective or pin that concerns Q");
    }
    if (request.max_radius && *request.max_radius <= 0)
        fail("--max-radius must be positive, not {}", to_brief(*request.max_radius));
    if (joint && (request.norm_objective || request.objective == OperatorObjective::bandwidth)) {
        fail(
            "a bound on the operator norm, or the objective radius, decides H and Q together and takes no "
            "other objective");
    }
    if (request.norm_objective && request.shape != NormShape::diagonal) {
        fail(
            "least-squares, max-min and minimax choose a diagonal norm; a full one gets the least condition "
            "number");
    }
}

}  // namespace

Posed pose(const RuleRequest& request) {
    if (request.order < 2) fail("the order of a rule must be at least 2, not {}", request.order);
    if (request.nonnegative || request.objective != WeightObjective::least_squares) {
        require_order_at_most(request.order, limits::positive_order,
                              "non-negative, max-min and minimax rules");
    }
    Problem problem{Kind::rule, NormShape::diagonal, request.nonnegative, request.pins};
    if (request.open) {
        // Without a node at the end point, a rule is open as it is.
        Coefficients<Rational> grid;
        grid.nodes = request.nodes;
        const RationalVector nodes = grid.first_nodes(limits::width);
        const auto end_point = std::find(nodes.begin(), nodes.end(), 0);
        if (end_point != nodes.end())
            problem.pins.push_back({{Field::weights, static_cast<int>(end_point - nodes.begin())}, 0});
    }
    return pose_shared(request, std::move(problem), std::nullopt);
}

Posed pose(const OperatorRequest& request) {
    if (request.kind != Kind::first_derivative) fail("--family is for rules, norms and first derivatives");
    if (request.with || request.cell_centres)
        fail("--with and --dual-grid need --kind, for an operator other than a first derivative");
    if (request.order < 2 || request.order % 2 != 0) {
        fail("the order of an operator is that of its central stencil, so it is even and at least 2, not {}",
             request.order);
    }
    if (request.shape != NormShape::diagonal)
        require_order_at_most(request.order, limits::full_order, "full and restricted-full norms");
    require_order_at_most(request.order, limits::positive_order, "diagonal norms");
    if (!request.norm_only)
        require_order_at_most(request.order, limits::complete_order,
                              "complete operators; --norm-only goes further");
    const int boundary_order =
        request.boundary_order.value_or(classical_boundary_order(request.shape, request.order));
    if (boundary_order < 1) fail("the boundary order must be at least 1, not {}", boundary_order);
    if (!request.nodes.empty() && request.nodes.front() != 0) {
        fail("the first node of an operator is the boundary, 0, not {}", to_brief(request.nodes.front()));
    }
    check_objectives(request);
    return pose_shared(
        request,
        {request.norm_only ? Kind::norm : Kind::first_derivative, request.shape, false, request.pins},
        boundary_order);
}

WeightProblem weight_problem(const Posed& posed) {
    const RationalVector& nodes = posed.blank.nodes;
    const Problem& problem = posed.problem;
    if (problem.kind == Kind::rule) {
        return {nodes, rule_moments(nodes, posed.order()), problem.pins,
                problem.nonnegative ? Sign::nonnegative : Sign::any};
    }
    return {nodes, norm_moments(nodes, posed.order(), posed.boundary_order()), problem.pins, Sign::positive};
}

Outcome impossible(const Posed& posed, Certificate certificate, std::string reason) {
    Outcome outcome{Status::impossible, posed.blank, std::move(reason)};
    outcome.table.kind = Kind::impossibility;
    outcome.table.certificate = std::move(certificate);
    return outcome;
}

Outcome impossible_weights(const Posed& posed, const WeightProblem& weights, int width) {
    const Problem& problem = posed.problem;
    std::string reason = blame_pins(problem.pins, width, [&](const std::vector<Pin>& pins) {
        return weights.with_pins(pins).obstacle(width).has_value();
    });
    if (reason.empty()) reason = fmt::format("width {} is impossible", width);
    std::string what = problem.nonnegative ? " for non-negative weights" : "";
    if (problem.kind != Kind::rule) what = " for a positive diagonal norm";
    try {
        const auto needed = weights.narrowest(std::min(width + 1, limits::width));
        reason = needed ? fmt::format("order {} needs width {}{}; {}", posed.order(), *needed, what, reason)
                        : fmt::format("{}, and at every other{}", reason, what);
    } catch (const InputError& past_limit) {
        reason += fmt::format(", and {}", past_limit.what());
    }
    return impossible(posed, {problem, width, *weights.obstacle(width), {}, {}}, reason);
}

std::optional<Certificate> narrower_certificate(const Posed& posed, const WeightProblem& weights, int width) {
    Problem problem = posed.problem;
    problem.pins.clear();
    if (auto p = weights.with_pins({}).obstacle(width - 1))
        return Certificate{problem, width - 1, std::move(*p), {}, {}};
    if (posed.width || posed.problem.pins.empty()) return std::nullopt;
    if (auto p = weights.obstacle(width - 1))
        return Certificate{posed.problem, width - 1, std::move(*p), {}, {}};
    return std::nullopt;
}

std::string blame_pins(std::vector<Pin> pins, int width,
                       const std::function<bool(const std::vector<Pin>&)>& impossible_with) {
    if (pins.empty() || impossible_with({})) return "";
    for (std::size_t k = pins.size(); k-- > 0;) {
        std::vector<Pin> others = pins;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
        if (!others.empty() && impossible_with(others)) pins = std::move(others);
    }
    std::vector<std::string> names;
    for (const Pin& pin : pins) names.push_back(to_string(pin));
    return fmt::format(
        fmt::runtime(names.size() == 1 ? "the pin {} contradicts the conditions at width {}"
                                       : "the pins {} together contradict the conditions at width {}"),
        fmt::join(names, ", "), width);
}

}  // namespace byparts::exact
