#include "byparts/generator/weights/weight_problem.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/weights/exchange.hpp"
#include "byparts/generator/weights/orthogonal_polynomials.hpp"
#include "byparts/generator/width_search.hpp"

namespace byparts::exact {
namespace {

/// With fewer nodes than moments, every multiple of the nodes' polynomial must have the moment 0.
std::optional<Polynomial> linear_obstacle(const MomentSystem& system) {
    if (system.nodes.size() >= system.moments.size()) return std::nullopt;
    for (Polynomial p = primitive_part(with_roots(system.nodes)); p.size() <= system.moments.size();
         p.insert(p.begin(), 0)) {
        const int sign = dot(p, system.moments).sign();
        if (sign != 0) return multiply(p, {-sign});
    }
    return std::nullopt;
}

/// Once there is no linear obstacle, moments past the number of nodes follow from the others.
MomentSystem without_surplus(MomentSystem system) {
    system.moments.resize(std::min(system.moments.size(), system.nodes.size()));
    return system;
}

Rational smallest(const RationalVector& values) { return *std::min_element(values.begin(), values.end()); }

}  // namespace

WeightProblem::WeightProblem(RationalVector nodes, RationalVector moments, const std::vector<Pin>& pins,
                             Sign sign)
    : moments_(std::move(moments)), sign_(sign) {
    grid_.nodes = std::move(nodes);
    for (const auto& [place, value] : pins) {
        if (place.field == Field::weights || (place.field == Field::norm && place.row == place.column))
            pins_.emplace(place.row, value);
    }
}

WeightProblem WeightProblem::with_sign(Sign sign) const {
    WeightProblem result = *this;
    result.sign_ = sign;
    return result;
}

bool WeightProblem::pins_allowed() const {
    return std::all_of(pins_.begin(), pins_.end(), [&](const auto& pin) { return allows(pin.second); });
}

bool WeightProblem::allows(const Rational& weight) const {
    return sign_ == Sign::any || weight > 0 || (weight == 0 && sign_ == Sign::nonnegative);
}

std::vector<int> WeightProblem::free_indices(int width) const {
    std::vector<int> indices;
    for (int v = 0; v < width; ++v) {
        if (!pins_.contains(v)) indices.push_back(v);
    }
    return indices;
}

MomentSystem WeightProblem::system(int width) const {
    const RationalVector nodes = grid_.first_nodes(width);
    MomentSystem free{{}, moments_};
    RationalVector pinned_nodes;
    RationalVector pinned_corrections;
    for (int v = 0; v < width; ++v) {
        const auto pin = pins_.find(v);
        (pin == pins_.end() ? free.nodes : pinned_nodes).push_back(nodes[v]);
        if (pin != pins_.end()) pinned_corrections.push_back(pin->second - 1);
    }
    add_multiple(free.moments, -1, power_sums(pinned_corrections, pinned_nodes, length(moments_)));
    return free;
}

RationalVector WeightProblem::weights(int width, const RationalVector& corrections) const {
    RationalVector all;
    for (int v = 0, next = 0; v < width; ++v)
        all.push_back(pins_.contains(v) ? pins_.at(v) : at(corrections, next++) + 1);
    return all;
}

std::optional<Polynomial> WeightProblem::obstacle(int width) const {
    for (const auto& [index, weight] : pins_) {
        if (index < width && !allows(weight)) return Polynomial{0};
    }
    const MomentSystem free = system(width);
    if (auto p = linear_obstacle(free)) return p;
    if (sign_ == Sign::any || free.nodes.empty() || free.moments.empty()) return std::nullopt;
    return obstacle_to_bound(without_surplus(free), -1, sign_ == Sign::positive);
}

std::optional<int> WeightProblem::narrowest(int least) const {
    if (!pins_allowed()) return std::nullopt;
    const int square = std::clamp(length(moments_) + length(pins_), least, limits::width);
    const auto works = [&](int width) {
        report_progress(fmt::format("trying width {}", width));
        return !obstacle(width);
    };
    // Fewer free weights than moments suffice only by coincidence.
    const bool coincidence = square > least && works(square - 1);
    const auto width = first_working_width(coincidence ? least : square, limits::width, works);
    if (!width) fail("the narrowest width is past the limit of {}", limits::width);
    return width;
}

Solution WeightProblem::solve(int width, WeightObjective objective, std::vector<std::string>& notes) const {
    report_progress(fmt::format("choosing the weights of width {}", width));
    const Solution free = corrections(without_surplus(system(width)), objective, notes);
    return {weights(width, free.values), free.near_optimal};
}

Solution WeightProblem::corrections(const MomentSystem& system, WeightObjective objective,
                                    std::vector<std::string>& notes) const {
    if (system.moments.empty()) return {};
    if (system.nodes.size() == system.moments.size()) return {interpolatory_weights(system)};
    if (objective == WeightObjective::max_min) return {max_min_solution(system)};
    const bool minimax = objective == WeightObjective::minimax;
    RationalVector best = minimax ? minimax_solution(system, std::nullopt)
                                  : least_squares_polynomial(system, std::vector(system.nodes.size(), true));
    if (allows(smallest(best) + 1)) return {std::move(best)};

    Rational least_weight;
    if (sign_ == Sign::positive) {
        // The optimum over positive weights is not attained: it would have a zero.
        const Rational half = (smallest(max_min_solution(system)) + 1) / 2;
        least_weight = std::min(simplest_between(half, half * fraction(11, 10)), fraction(1, 2));
        notes.push_back(
            fmt::format("the objective would make a weight 0, so weights are kept at {} or more, about half "
                        "of what max-min reaches",
                        to_brief(least_weight)));
    }
    return minimax ? Solution{minimax_solution(system, least_weight - 1)}
                   : bounded_least_squares(system, least_weight - 1);
}

}  // namespace byparts::exact
