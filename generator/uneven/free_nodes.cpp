#include "byparts/generator/uneven/free_nodes.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/uneven/continuation.hpp"

namespace byparts::exact {
namespace {

uneven::Wish wish_of(const OperatorRequest& request) {
    const bool upwind = request.kind == Kind::upwind;
    if (!upwind && request.kind != Kind::first_derivative)
        fail("--free-nodes is for first derivatives and upwind pairs; --with gives kind {} the nodes of one",
             to_string(request.kind));
    if (!request.nodes.empty() || !request.pins.empty() || request.with || request.norm_only ||
        request.shape != NormShape::diagonal || request.norm_objective ||
        request.objective != OperatorObjective::error)
        fail(
            "--free-nodes chooses the nodes, a diagonal norm and Q, so it takes none of --nodes, --pin, "
            "--with, "
            "--norm, --norm-only and --objective");
    if (request.order < 2 || (request.order % 2 != 0 && !upwind))
        fail("the order is {}at least 2, not {}", upwind ? "" : "even and ", request.order);
    if (request.order > limits::further_order)
        fail("order {} is past the limit of {} for --free-nodes", request.order, limits::further_order);
    const int tau = request.boundary_order.value_or(request.order / 2);
    if (tau < 1 || 2 * tau > request.order)
        fail("the boundary order of a diagonal norm is from 1 to half the order, not {}", tau);
    const int width = request.width.value_or(request.order + 4);
    const int least = std::max(2 * tau, request.order / 2 + 1);
    if (width < least)
        fail(
            "--free-nodes needs width {} or more at this order, not {}: with fewer weights the nodes are "
            "irrational",
            least, width);
    if (width > limits::free_node_width)
        fail("width {} is past the limit of {} for --free-nodes", width, limits::free_node_width);
    if (request.max_radius.value_or(1) <= 0)
        fail("--max-radius must be positive, not {}", to_brief(*request.max_radius));
    return {upwind, request.order, tau, width};
}

Design first_derivative_design(const Brief& brief) {
    Design design{{Kind::first_derivative, brief, central_stencil(brief.order)}};
    design.blueprint.unknown_corner(Field::rows, brief.width, brief.width, brief.boundary_order + 1, -1);
    design.blueprint.require_accuracy(Field::rows, 1);
    return design;
}

/// On rational nodes the conditions are linear. These are their parameters, as short as the error allows.
std::optional<std::vector<Pin>> short_parameters(const uneven::Wish& wish, const uneven::Found& found,
                                                 double bound) {
    const Brief brief{wish.order, wish.boundary_order, wish.width, found.nodes};
    const Design design = wish.upwind ? upwind_design(brief) : first_derivative_design(brief);
    const AffineFamily family = design.blueprint.solve({}).value();
    const uneven::WideMatrix q = found.closure.rows(-1, wish.width);
    const auto rounded = [&](int places) {
        std::vector<Pin> pins;
        RationalVector values;
        for (const int unknown : family.free) {
            const Place& place = design.blueprint.place_of(unknown);
            const uneven::Wide value =
                place.field == Field::norm ? found.closure.weights(place.row) : q(place.row, place.column);
            pins.push_back({place, values.emplace_back(round_to_places(uneven::to_rational(value), places))});
        }
        return std::pair(pins, family.member(values));
    };
    constexpr int most_places = 18;
    const auto reached = wave_error(design.blueprint.exact_table(rounded(most_places).second));
    for (int places = 2; reached && places <= most_places; ++places) {
        const auto [pins, member] = rounded(places);
        const Table table = design.blueprint.exact_table(member);
        const TableFields<double> fields = design.blueprint.fields(to_doubles(member));
        const auto is_definite = [&](const MatrixOf& of) {
            return of(fields).size() == 0 || cholesky(of(fields));
        };
        if (std::abs(wave_error(table).value_or(1) / *reached - 1) < 0.002 &&
            std::all_of(design.definite.begin(), design.definite.end(), is_definite) &&
            operator_norm(table, measuring_nodes(table)).value_or(bound) < bound)
            return pins;
    }
    return std::nullopt;
}

/// The same table as a request with its nodes and pins gives, so that a recipe can do without the search.
std::optional<Outcome> made_exact(const OperatorRequest& request, const uneven::Wish& wish,
                                  const uneven::Found& found, const Rational& radius) {
    report_progress("rebuilding the operator exactly");
    const Table grid{{.kind = Kind::rule, .nodes = found.nodes, .weights = RationalVector(wish.width, 1)}};
    const int intervals = measuring_nodes(grid) - 1;
    const Rational span = 2 * grid.first_nodes(intervals / 2 + 1).back();
    const Rational bound = fraction(floor_of(10'000 * radius * intervals / span), 10'000);
    const auto pins = short_parameters(wish, found, to_double(bound));
    if (!pins) return std::nullopt;
    OperatorRequest pinned = request;
    pinned.free_nodes = false;
    pinned.width = wish.width;
    pinned.nodes = found.nodes;
    pinned.pins = *pins;
    pinned.max_radius = bound;
    Outcome outcome = derive(pinned);
    if (outcome.status != Status::found) return std::nullopt;
    outcome.table.source = command_line(request);
    outcome.near_optimal = true;
    outcome.parameters = *pins;
    return outcome;
}

}  // namespace

Outcome derive_free_nodes(const OperatorRequest& request) {
    uneven::Wish wish = wish_of(request);
    const Rational radius = request.max_radius.value_or(uneven::usual_radius(wish.order, wish.upwind));
    wish.radius = std::min(to_double(radius), 1e3);
    // The search sees the norm of a short piece of the grid, which can be a little less than that of the
    // whole.
    for (const double room : {1.0, 0.99}) {
        wish.radius *= room;
        const auto found = uneven::best_closure(wish);
        if (!found) break;
        if (auto outcome = made_exact(request, wish, *found, radius)) return std::move(*outcome);
    }
    return {
        Status::undecided,
        {},
        fmt::format(
            "no operator of width {} with a norm of at most {:g} was found, and none is proved impossible; "
            "raise --max-radius or --width",
            wish.width, to_double(radius))};
}

}  // namespace byparts::exact
