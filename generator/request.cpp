#include "byparts/generator/request.hpp"

#include <array>

#include "byparts/core/names.hpp"

namespace byparts::exact {
namespace {

constexpr std::size_t weight_objective_count = 3;
constexpr std::array<std::string_view, 6> objective_names{"least-squares", "max-min",   "minimax",
                                                          "error",         "bandwidth", "radius"};

std::string objective_flag(WeightObjective objective) {
    return fmt::format(" --objective {}", objective_names.at(static_cast<std::size_t>(objective)));
}

template <class Request>
std::string shared_flags(const Request& request) {
    std::string flags = fmt::format("--order {}", request.order);
    if (request.width) flags += fmt::format(" --width {}", *request.width);
    for (int i = 0; i < length(request.nodes); ++i)
        flags += (i == 0 ? " --nodes=" : ",") + to_string(request.nodes[i]);
    for (const Pin& pin : request.pins) flags += fmt::format(" --pin '{}'", to_string(pin));
    return flags;
}

}  // namespace

void set_objective(RuleRequest& request, std::string_view name) {
    request.objective = parse_name<WeightObjective>(
        name, std::span(objective_names).first(weight_objective_count), "objective");
}

void set_objective(OperatorRequest& request, std::string_view name) {
    const auto index = parse_name<std::size_t>(name, objective_names, "objective");
    if (index < weight_objective_count) {
        request.norm_objective = static_cast<WeightObjective>(index);
    } else {
        request.objective = static_cast<OperatorObjective>(index - weight_objective_count);
    }
}

void set_dual_grid(OperatorRequest& request, std::string_view name) {
    constexpr std::array<std::string_view, 2> names{"with-ends", "centres"};
    request.cell_centres = parse_name<int>(name, names, "dual grid") == 1;
}

std::string command_line(const RuleRequest& request) {
    std::string line = "byparts rule " + shared_flags(request);
    if (request.hybrid) line += " --hybrid";
    if (request.singularity) line += " --singularity=" + singularity_name(*request.singularity);
    if (request.two_sided) line += " --two-sided";
    if (request.digits) line += fmt::format(" --digits {}", *request.digits);
    if (request.open) line += " --open";
    if (request.nonnegative) line += " --nonnegative";
    if (request.objective != WeightObjective::least_squares) line += objective_flag(request.objective);
    return line;
}

std::string command_line(const OperatorRequest& request) {
    std::string line = "byparts operator " + shared_flags(request);
    if (request.kind != Kind::first_derivative) line += " --kind " + to_string(request.kind);
    if (request.with) line += " --with " + (request.with_name.empty() ? "TABLE" : request.with_name);
    if (request.free_nodes) line += " --free-nodes";
    if (request.cell_centres) line += " --dual-grid centres";
    if (request.shape != NormShape::diagonal) line += " --norm " + to_string(request.shape);
    if (request.boundary_order) line += fmt::format(" --boundary-order {}", *request.boundary_order);
    if (request.norm_objective) line += objective_flag(*request.norm_objective);
    if (request.objective != OperatorObjective::error) {
        line += fmt::format(
            " --objective {}",
            objective_names.at(weight_objective_count + static_cast<std::size_t>(request.objective)));
    }
    if (request.max_radius) line += " --max-radius " + to_string(*request.max_radius);
    if (request.norm_only) line += " --norm-only";
    return line;
}

}  // namespace byparts::exact
