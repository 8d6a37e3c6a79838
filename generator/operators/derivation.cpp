#include "byparts/generator/operators/derivation.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/design/further_kinds.hpp"
#include "byparts/generator/operators/closed_form.hpp"
#include "byparts/generator/operators/joint_search.hpp"
#include "byparts/generator/operators/least_error.hpp"
#include "byparts/generator/operators/norm_choice.hpp"
#include "byparts/generator/operators/radius_proof.hpp"
#include "byparts/generator/uneven/free_nodes.hpp"
#include "byparts/generator/width_search.hpp"

namespace byparts::exact {
namespace {

bool has_weight_problem(const Posed& posed) {
    return posed.problem.shape == NormShape::diagonal && 2 * posed.boundary_order() <= posed.order();
}

/// The answer if the diagonal of H alone rules out the request's width or, without one, every width.
std::optional<Outcome> refuted_by_weights(const Posed& posed, const WeightProblem& weights) {
    if (posed.width ? !weights.obstacle(*posed.width) : weights.pins_allowed()) return std::nullopt;
    return impossible_weights(posed, weights, posed.width.value_or(posed.least_width));
}

Outcome impossible_closure(const ClosureSystem& system, const NormChoice& choice) {
    const Posed& posed = system.posed();
    std::string reason = blame_pins(posed.problem.pins, system.width(), [&](const std::vector<Pin>& pins) {
        Posed fewer = posed;
        fewer.problem.pins = pins;
        return choose_norm({fewer, system.width()}, WeightObjective::max_min).status == Status::impossible;
    });
    if (reason.empty()) {
        reason = fmt::format("width {} is impossible for a {} norm of order {} and boundary order {}",
                             system.width(), to_string(posed.problem.shape), posed.order(),
                             posed.boundary_order());
    }
    if (posed.problem.shape == NormShape::diagonal && !has_weight_problem(posed))
        reason += "; a diagonal norm allows half the order at most";
    return impossible(posed, system.certificate(choice.norm_weights), reason);
}

Outcome undecided(std::string reason) { return {Status::undecided, {}, std::move(reason)}; }

void attach_narrower_certificate(const Posed& posed, Table& table) {
    if (!has_weight_problem(posed)) return;
    table.certificate = narrower_certificate(posed, weight_problem(posed), table.width());
}

/// The first width that has a positive definite norm, or else the last that was tried.
struct NormSearch {
    NormSearch(const Posed& posed, WeightObjective objective)
        : width(posed.width.value_or(least_operator_width(posed))) {
        constexpr int spare_widths = 8;
        least_operator_width(posed);
        if (!posed.width && has_weight_problem(posed)) width = weight_problem(posed).narrowest(width).value();
        const int limit = closure_width_limit(posed, width);
        // A full norm has no more rows than its boundary order only by coincidence.
        const int tau = posed.boundary_order();
        if (!posed.width && posed.problem.shape != NormShape::diagonal && width < tau &&
            !ClosureSystem(posed, tau).solve())
            width = tau + 1;
        const bool hopeless = posed.problem.shape == NormShape::diagonal && !has_weight_problem(posed);
        const int last =
            posed.width || hopeless ? width : std::min(limit, std::max(width, posed.order()) + spare_widths);
        for (;; ++width) {
            report_progress(fmt::format("trying width {}", width));
            narrower = std::exchange(choice, choose_norm({posed, width}, objective));
            if (choice.status == Status::undecided && !first_undecided) first_undecided = width;
            if (choice.status == Status::found || width >= last) return;
        }
    }

    [[nodiscard]] Outcome failure(const Posed& posed) const {
        if (choice.status == Status::impossible) return impossible_closure({posed, width}, choice);
        return undecided(
            fmt::format("no positive definite norm was found {} width {}, and none is proved impossible",
                        posed.width ? "at" : "up to", width));
    }

    int width;
    NormChoice choice;
    NormChoice narrower;
    std::optional<int> first_undecided;
};

std::vector<Pin> parameters_of(const ClosureSystem& system, const AffineFamily& family,
                               const RationalVector& member) {
    std::vector<Pin> pins = system.posed().problem.pins;
    for (const int unknown : family.free) pins.push_back({system.unknowns()[unknown], member[unknown]});
    return pins;
}

/// The joint search at each width, built once.
class JointSearches {
  public:
    explicit JointSearches(const Posed& posed) : posed_(posed) {}

    const JointSearch& at(int width) {
        report_progress(fmt::format("trying width {}", width));
        const auto known = searches_.find(width);
        if (known != searches_.end()) return known->second;
        const ClosureSystem system(posed_, width);
        return searches_.try_emplace(width, system, families_[width] = system.solve().value()).first->second;
    }

    [[nodiscard]] const AffineFamily& family(int width) const { return families_.at(width); }

  private:
    const Posed& posed_;
    std::map<int, JointSearch> searches_;
    std::map<int, AffineFamily> families_;
};

}  // namespace

bool has_closed_form(const Posed& posed) {
    const auto on_diagonal = [](const Pin& pin) {
        return pin.place.field == Field::norm && pin.place.row == pin.place.column;
    };
    return has_weight_problem(posed) &&
           std::all_of(posed.problem.pins.begin(), posed.problem.pins.end(), on_diagonal);
}

int least_operator_width(const Posed& posed) {
    const int fits = first_even_node(posed.blank) + posed.order() / 2;
    if (posed.width && *posed.width < fits) {
        fail("the stencil of order {} does not fit beside width {}; the width must be at least {}",
             posed.order(), *posed.width, fits);
    }
    return std::max(fits, posed.least_width);
}

int closure_width_limit(const Posed& posed, int width) {
    const bool diagonal = posed.problem.shape == NormShape::diagonal;
    const int limit = diagonal ? limits::family_width : limits::full_width;
    if (width > limit) {
        fail("width {} is past the limit of {} for {}", width, limit,
             diagonal ? "pins on Q, families and bounds on the operator norm" : "full norms");
    }
    return limit;
}

Outcome derive_diagonal(const Posed& posed, const OperatorRequest& request) {
    const auto require_within_limit = [&](int width) {
        if (request.norm_only || width <= limits::complete_width) return;
        fail("width {} is past the limit of {} for complete operators; --norm-only goes further", width,
             limits::complete_width);
    };
    require_within_limit(posed.width.value_or(posed.least_width));
    const WeightProblem weights = weight_problem(posed);
    if (auto refusal = refuted_by_weights(posed, weights)) return std::move(*refusal);
    const int least = request.norm_only ? posed.least_width : least_operator_width(posed);
    const int width = posed.width ? *posed.width : weights.narrowest(least).value();
    require_within_limit(width);

    Outcome outcome{Status::found, posed.blank};
    Solution solution =
        weights.solve(width, request.norm_objective.value_or(WeightObjective::max_min), outcome.notes);
    outcome.table.diagonal_norm = std::move(solution.values);
    outcome.near_optimal = solution.near_optimal;
    if (!request.norm_only) complete_operator(outcome.table, request.objective);
    attach_narrower_certificate(posed, outcome.table);
    return outcome;
}

Outcome derive_general(const Posed& posed, const OperatorRequest& request) {
    if (auto refusal =
            has_weight_problem(posed) ? refuted_by_weights(posed, weight_problem(posed)) : std::nullopt)
        return std::move(*refusal);
    const NormSearch search(posed, request.norm_objective.value_or(WeightObjective::max_min));
    if (search.choice.status != Status::found) return search.failure(posed);

    const ClosureSystem system(posed, search.width);
    const AffineFamily& operators = search.choice.operators;
    const bool least_error = !request.norm_only && request.objective == OperatorObjective::error;
    Outcome outcome{Status::found,
                    system.table(least_error ? least_error_member(system, operators) : operators.origin)};
    outcome.near_optimal = search.choice.near_optimal;
    outcome.notes = search.choice.notes;
    if (search.first_undecided) {
        outcome.notes.push_back(fmt::format(
            "the search found no positive definite norm of width {}, but none is proved impossible",
            *search.first_undecided));
    }
    attach_narrower_certificate(posed, outcome.table);
    if (!outcome.table.certificate && has_weight_problem(posed) &&
        search.narrower.status == Status::impossible) {
        outcome.table.certificate =
            ClosureSystem(posed, search.width - 1).certificate(search.narrower.norm_weights);
    }
    return outcome;
}

Outcome derive_jointly(const Posed& posed, const OperatorRequest& request) {
    if (auto refusal =
            has_weight_problem(posed) ? refuted_by_weights(posed, weight_problem(posed)) : std::nullopt)
        return std::move(*refusal);
    const NormSearch positive(posed, WeightObjective::max_min);
    if (positive.choice.status != Status::found) return positive.failure(posed);

    JointSearches searches(posed);
    std::optional<int> width = positive.width;
    std::optional<Rational> bound = request.max_radius;
    if (bound) {
        const double rho = to_double(*bound);
        if (!searches.at(*width).interior_allows(rho)) {
            if (auto proof = interior_exceeds(posed, *bound)) return std::move(*proof);
            return undecided(
                fmt::format("the interior stencil of order {} alone has a norm above {:g} in floating point, "
                            "so no closure was sought",
                            posed.order(), rho));
        }
        // Past this many more rows, the least norm hardly falls.
        const int last = posed.width
                             ? *width
                             : std::min(closure_width_limit(posed, *width), *width + posed.order() / 2 + 8);
        width = first_working_width(*width, last, [&](int w) { return searches.at(w).reaches(rho); });
        if (!width) {
            if (auto proof = posed.width ? closure_exceeds({posed, last}, searches.family(last), *bound)
                                         : std::nullopt)
                return std::move(*proof);
            return undecided(
                fmt::format("no operator with a norm of at most {:g} was found {} width {}, and none is "
                            "proved impossible; "
                            "--objective radius gives the least norm of a width",
                            rho, posed.width ? "at" : "up to", last));
        }
    }
    const JointSearch& search = searches.at(*width);
    if (request.objective == OperatorObjective::radius) {
        const auto least = search.least_radius();
        if (!least)
            return undecided(fmt::format(
                "the least operator norm at width {} is too large for a search in double precision", *width));
        bound = std::min(*least, bound.value_or(*least));
    }
    const AffineFamily& family = searches.family(*width);
    const auto member = family.free.empty() ? family.origin : search.least_error(to_double(*bound));
    if (!member)
        return undecided(fmt::format(
            "the bound is too close to the least norm of width {} to survive rounding; raise it a little",
            *width));

    const ClosureSystem system(posed, *width);
    Outcome outcome{Status::found, system.table(*member)};
    outcome.table.norm_bound = {*bound, search.grid_nodes()};
    outcome.near_optimal = !family.free.empty();
    outcome.parameters = parameters_of(system, family, *member);
    attach_narrower_certificate(posed, outcome.table);
    return outcome;
}

Outcome derive(const OperatorRequest& request) {
    if (request.free_nodes) return derive_free_nodes(request);
    if (request.kind != Kind::first_derivative) return derive_further_kind(request);
    const Posed posed = pose(request);
    if (request.max_radius || request.objective == OperatorObjective::radius)
        return derive_jointly(posed, request);
    return has_closed_form(posed) ? derive_diagonal(posed, request) : derive_general(posed, request);
}

}  // namespace byparts::exact
