#include "byparts/generator/operators/norm_choice.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/generator/operators/conditioning.hpp"
#include "byparts/generator/operators/simplex.hpp"

namespace byparts::exact {
namespace {

/// The part of a family whose parameters are entries of one field, through `origin`.
AffineFamily part(const ClosureSystem& system, const AffineFamily& family, Field field,
                  RationalVector origin) {
    AffineFamily result{std::move(origin), {}, {}};
    for (std::size_t k = 0; k < family.free.size(); ++k) {
        if (system.unknowns()[family.free[k]].field != field) continue;
        result.free.push_back(family.free[k]);
        result.directions.push_back(family.directions[k]);
    }
    return result;
}

/// The member with this diagonal, if there is one.
std::optional<RationalVector> with_diagonal(const ClosureSystem& system, const AffineFamily& norms,
                                            const RationalVector& diagonal) {
    RationalVector parameters;
    for (const int unknown : norms.free) parameters.push_back(diagonal[system.unknowns()[unknown].row]);
    RationalVector member = norms.member(parameters);
    return system.table(member).diagonal_norm == diagonal ? std::optional(std::move(member)) : std::nullopt;
}

std::optional<RationalVector> diagonal_member(const ClosureSystem& system, const AffineFamily& norms,
                                              WeightObjective objective, NormChoice& choice) {
    const Posed& posed = system.posed();
    // Pins on Q seldom restrict H, so the best norm without them is tried first.
    if (2 * posed.boundary_order() <= posed.order()) {
        const WeightProblem weights = weight_problem(posed);
        if (!weights.obstacle(system.width())) {
            const Solution best = weights.solve(system.width(), objective, choice.notes);
            choice.near_optimal = best.near_optimal;
            if (auto member = with_diagonal(system, norms, best.values)) return member;
        }
    }
    choice = {};
    if (objective != WeightObjective::max_min && !norms.free.empty())
        choice.notes.emplace_back("the pins on Q restrict H, so H is the max-min norm among those left");
    const RationalVector origin = system.table(norms.origin).diagonal_norm;
    RationalMatrix directions;
    for (const RationalVector& direction : norms.directions) {
        RationalVector& change = directions.emplace_back();
        for (int i = 0; i < system.width(); ++i)
            change.push_back(system.entry_form({Field::norm, i, i}).linear_part(direction));
    }
    const MaxMin best = maximise_smallest_entry(origin, directions);
    if (*std::min_element(best.point.begin(), best.point.end()) > 0)
        return with_diagonal(system, norms, best.point);
    choice.norm_weights = diagonal_matrix(best.proof);
    return std::nullopt;
}

/// A principal block of H that no parameter touches may already fail to be definite. One block is grown from
/// each row.
RationalMatrix fixed_indefinite_part(const ClosureSystem& system, const AffineFamily& norms) {
    const int width = system.width();
    const auto moves = [&](int i, int j) {
        const AffineForm form = system.entry_form({Field::norm, i, j});
        return std::any_of(norms.directions.begin(), norms.directions.end(),
                           [&](const RationalVector& d) { return form.linear_part(d) != 0; });
    };
    std::vector<int> candidates;
    for (int i = 0; i < width; ++i) {
        if (!moves(i, i)) candidates.push_back(i);
    }
    const RationalMatrix norm = system.table(norms.origin).full_norm;
    for (std::size_t first = 0; first < candidates.size(); ++first) {
        std::vector<int> fixed;
        for (std::size_t step = 0; step < candidates.size(); ++step) {
            const int i = candidates[(first + step) % candidates.size()];
            if (std::none_of(fixed.begin(), fixed.end(), [&](int j) { return moves(i, j); }))
                fixed.push_back(i);
        }
        RationalMatrix block = diagonal_matrix(RationalVector(width, 1));
        for (const int i : fixed) {
            for (const int j : fixed) block[i][j] = norm[i][j];
        }
        if (const auto direction = violating_direction(block, /*strict=*/true))
            return product(transposed({*direction}), {*direction});
    }
    return {};
}

}  // namespace

NormChoice choose_norm(const ClosureSystem& system, WeightObjective objective) {
    const auto family = system.solve();
    if (!family) return {Status::impossible};
    const AffineFamily norms = part(system, *family, Field::norm, family->origin);
    NormChoice choice;
    std::optional<RationalVector> member;
    if (system.posed().problem.shape == NormShape::diagonal) {
        member = diagonal_member(system, norms, objective, choice);
    } else if (choice.norm_weights = fixed_indefinite_part(system, norms); choice.norm_weights.empty()) {
        member = norms.free.empty() ? norms.origin : best_conditioned(system, norms);
        choice.near_optimal = !norms.free.empty();
    }
    if (member) {
        choice.status = Status::found;
        choice.operators = part(system, *family, Field::rows, std::move(*member));
    } else if (!choice.norm_weights.empty()) {
        choice.status = Status::impossible;
    }
    return choice;
}

}  // namespace byparts::exact
