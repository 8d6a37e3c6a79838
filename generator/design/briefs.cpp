#include "byparts/generator/design/briefs.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

void check_request(const OperatorRequest& request) {
    const KindDescription& kind = describe(request.kind);
    if (!is_operator(request.kind) || kind.derivative > 2)
        fail("`operator` does not generate kind {}{}", kind.name,
             kind.derivative > 2 ? "; `verify` certifies it" : "");
    if (request.order < 2 || (request.order % 2 != 0 && request.kind != Kind::upwind))
        fail("the order of kind {} is {}at least 2, not {}", kind.name,
             request.kind == Kind::upwind ? "" : "even and ", request.order);
    if (request.order > limits::further_order)
        fail("order {} is past the limit of {} for kind {}", request.order, limits::further_order, kind.name);
    const int tau = request.boundary_order.value_or(1);
    if (tau < 1 || 2 * tau > request.order)
        fail("the boundary order of a diagonal norm is from 1 to half the order, not {}", tau);
    if (request.width.value_or(1) < 1) fail("the width must be at least 1, not {}", *request.width);
    if (request.width > limits::further_width)
        fail("width {} is past the limit of {} for kind {}", *request.width, limits::further_width,
             kind.name);
    if (request.shape != NormShape::diagonal || request.norm_only || request.norm_objective ||
        request.objective == OperatorObjective::bandwidth)
        fail(
            "kind {} has a diagonal norm, and takes neither --norm, --norm-only nor an objective other than "
            "error and radius",
            kind.name);
    if (kind.derivative == 0 && (request.max_radius || request.objective == OperatorObjective::radius))
        fail("kind {} has no operator norm to bound", kind.name);
    if (request.max_radius && *request.max_radius <= 0)
        fail("--max-radius must be positive, not {}", to_brief(*request.max_radius));
    if (request.kind == Kind::dissipation && !request.pins.empty())
        fail("dissipation has no parameters to pin");
    if (request.cell_centres && kind.dual != DualGrid::staggered) fail("--dual-grid is for kind staggered");
    if (request.with && !request.nodes.empty()) fail("--with gives the nodes, so it takes no --nodes");
}

/// The narrowest positive norm of a first derivative with this boundary order.
Table usual_norm(const Brief& brief, std::optional<int> width) {
    const int order = std::max(brief.order / 2 * 2, 2 * brief.boundary_order);
    const Outcome outcome = derive(OperatorRequest{.order = order,
                                                   .boundary_order = brief.boundary_order,
                                                   .width = width,
                                                   .nodes = brief.nodes,
                                                   .norm_only = true});
    if (outcome.status != Status::found) fail("there is no norm to start from: {}", outcome.reason);
    return outcome.table;
}

Brief shared_brief(const OperatorRequest& request, const Table* first) {
    Brief brief{request.order, request.boundary_order.value_or(request.order / 2), 0, request.nodes};
    brief.cell_centres = request.cell_centres;
    if (first != nullptr) {
        if (first->diagonal_norm.empty() || !first->right.empty())
            fail("--with takes a table with a diagonal norm and mirrored ends");
        brief.nodes = first->nodes;
        brief.norm = first->diagonal_norm;
        while (brief.norm.size() > 1 && brief.norm.back() == 1) brief.norm.pop_back();
        if (request.width.value_or(length(brief.norm)) < length(brief.norm))
            fail("width {} is less than the {} of the norm that it shares", *request.width,
                 brief.norm.size());
        if (length(brief.norm) > limits::further_width)
            fail("the norm has {} entries, past the limit of {} for this kind", brief.norm.size(),
                 limits::further_width);
    }
    Table grid{{.kind = Kind::rule, .nodes = brief.nodes, .weights = {1}}};
    validate(grid);
    if (!brief.nodes.empty() && brief.nodes.front() != 0)
        fail("the first node of an operator is the boundary, 0, not {}", to_brief(brief.nodes.front()));
    brief.nodes.resize(first_even_node(grid) == 0 ? 0 : first_even_node(grid) + 1);
    if (request.kind == Kind::interpolation && !brief.nodes.empty() && denominator(brief.nodes.back()) != 1)
        fail(
            "on the same grid halved, the stencil lands only if the later nodes are whole numbers, but one "
            "is {}",
            to_brief(brief.nodes.back()));
    if (describe(request.kind).derivative == 0 && brief.norm.empty())
        brief.norm = usual_norm(brief, request.width).diagonal_norm;
    return brief;
}

/// On uneven nodes a first derivative may run ahead of the wave, and a compatible second one then needs rows
/// to make up for it.
int more_rungs(const Brief& brief) { return brief.first != nullptr && !brief.nodes.empty() ? 16 : 0; }

Ladder over_widths(const Brief& shared, const OperatorRequest& request) {
    Brief brief = shared;
    const bool has_norm = !brief.norm.empty();
    const int fits = brief.last_listed_node() + (request.kind == Kind::interpolation ? 1 : brief.order / 2);
    const int least = request.width
                          ? *request.width
                          : std::max(fits, has_norm ? length(brief.norm) : usual_norm(brief, {}).width() - 1);
    const int most =
        request.width ? least : std::min(least + brief.order + 4 + more_rungs(brief), limits::further_width);
    Ladder ladder;
    for (brief.width = std::min(least, most); brief.width <= most; ++brief.width)
        ladder.briefs.push_back(brief);
    return ladder;
}

/// Where the norm's width is settled, more blocks still give more room.
Ladder over_blocks(const Brief& brief, const OperatorRequest& request) {
    Ladder ladder = over_widths(brief, request);
    if (request.width || !brief.norm.empty())
        ladder.briefs.assign(2 * brief.order + 1 + more_rungs(brief), Brief(ladder.briefs.front()));
    int blocks = brief.first == nullptr ? 0 : brief.first->width() - 1;
    for (Brief& attempt : ladder.briefs)
        attempt.blocks = blocks =
            std::max({blocks + 1, attempt.width, brief.last_listed_node() + brief.order / 2});
    return ladder;
}

}  // namespace

std::vector<Ladder> ladders_for(const OperatorRequest& request, const Table* first) {
    check_request(request);
    const Brief plain = shared_brief(request, first);
    Brief better = plain;
    const bool can_be_compatible = first != nullptr && first->kind == Kind::first_derivative &&
                                   first->interior == central_stencil(plain.order) &&
                                   first->boundary_order >= plain.boundary_order &&
                                   describe(request.kind).derivative == 2;
    if (can_be_compatible) better.first = first;
    better.contractive = request.kind == Kind::interpolation;
    const auto climb = request.kind == Kind::variable_second_derivative ? over_blocks : over_widths;
    std::vector<Ladder> ladders{climb(better, request)};
    const std::string incompatible =
        "it shares the norm, but no table was found that is compatible with the derivative";
    if (can_be_compatible || better.contractive) {
        ladders.push_back(climb(plain, request));
        ladders.back().note = better.contractive ? "no contractive interpolation was found" : incompatible;
    } else if (first != nullptr && describe(request.kind).derivative == 2) {
        ladders.back().note = incompatible;
    }
    if (request.kind == Kind::variable_second_derivative && !request.boundary_order &&
        better.boundary_order > 1) {
        --better.boundary_order;
        ladders.push_back(climb(better, request));
        ladders.back().note = fmt::format("no table of boundary order {} was found, so it is {}",
                                          plain.boundary_order, better.boundary_order);
    }
    return ladders;
}

}  // namespace byparts::exact
