#include "byparts/verifier/diagnose/typos.hpp"

#include "byparts/core/progress.hpp"
#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/diagnose/exact_family.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"
#include "byparts/verifier/diagnose/sparse_search.hpp"

namespace byparts::exact {
namespace {

constexpr int most_typos = 6;
constexpr int most_trials = 24;  // of sets that fit in double precision

/// Entries that one slip can spoil together have the same representative: a mirrored pair, or an entry of the
/// interior stencil with its mirror and its copies in the boundary rows.
Place representative(const Table& table, const Place& place) {
    const auto [field, i, j] = place;
    const int s = table.half_stencil();
    const KindDescription& kind = describe(table.kind);
    const bool paired = !kind.mirrors_itself();
    const auto stencil_entry = [&](int offset) {
        return Place{Field::interior, paired ? offset : std::abs(offset)};
    };
    if (field == Field::interior)
        return stencil_entry(table.interior.size() % 2 == 0 && i >= s ? i - s + 1 : i - s);
    if (j < 0 || field == Field::boundary_derivatives) return place;
    if (field == Field::blocks) {
        const auto [row, column] = shell_position(j);
        return {field, i, shell_index(std::min(row, column), std::max(row, column))};
    }
    if (!kind.holds_rows(field)) return {field, std::min(i, j), std::max(i, j)};
    if (table.form_of(field) == Form::derivative && !table.full_norm.empty()) return place;
    if (kind.dual == DualGrid::none && field != Field::compatible_rows && j >= table.width() && j - i <= s)
        return stencil_entry(field == Field::rows ? j - i : i - j);
    if (kind.is_pair()) return field == Field::rows ? place : Place{Field::rows, j, i};
    return {field, std::min(i, j), std::max(i, j)};
}

RationalVector residuals_of(const Table& table, const Claim& claim) {
    RationalVector residuals;
    for (Identity<Rational>& condition : exact_check(table, claim).identities())
        residuals.push_back(std::move(condition.residual));
    return residuals;
}

class TypoFinder {
  public:
    TypoFinder(const Table& table, const Claim& claim, const Tolerance& noise)
        : table_(table),
          claim_(claim),
          lowered_(affordable(table, claim)),
          exact_(noise.size() == 0),
          // Any small radius gives the slopes of an exact table.
          noise_(exact_ ? Tolerance(noise.document(), power(2, -200)) : noise),
          around_(table, lowered_,
                  [&](const Place& place) {
                      return exact_ && holds_nodes(place.field) ? Rational(0) : noise_.radius(table, place);
                  }),
          conditions_(around_.check.identities()),
          model_(conditions_, length(around_.variables)) {
        for (int g = 0; g < length(model_.groups); ++g) {
            const Identity<Enclosure>& first = conditions_[model_.groups[g].conditions.front()];
            if (first.field == Field::rows && first.column >= 0)
                mirror_groups_[{first.row, first.column}] = g;
        }
    }

    TypoSearch run() {
        if (model_.scale == 0) return {};
        SparseSearch search(model_, units(), [this](int a, int b) { return shared_product(a, b); });
        for (int size = 1; size <= most_typos; ++size) {
            report_progress("searching for " + std::to_string(size) + " wrong entries");
            const bool complete = search.visit_sets(
                size, [&](const std::vector<int>& variables) { try_set(search, variables); });
            if (size == 1) try_nodes();
            if (repairs_.size() > 1 || undetermined_) return {TypoSearch::Outcome::several, {}, size, 0};
            if (!complete) return {TypoSearch::Outcome::none_small, {}, size - 1, 0};
            if (repairs_.empty()) continue;
            if (!convincing_) return {TypoSearch::Outcome::unconfirmed, {}, size, 0};
            return {TypoSearch::Outcome::found, repairs_.front(), size, accuracy_};
        }
        return {TypoSearch::Outcome::none_small, {}, most_typos, 0};
    }

  private:
    [[nodiscard]] std::vector<std::vector<int>> units() const {
        std::map<Place, std::vector<int>> members;
        for (int v = 0; v < length(around_.variables); ++v) {
            if (!holds_nodes(around_.variables[v].field))
                members[representative(table_, around_.variables[v])].push_back(v);
        }
        std::vector<std::vector<int>> list;
        for (auto& [place, variables] : members) list.push_back(std::move(variables));
        return list;
    }

    /// H_ik and D_kj meet in entry (i, j) of H D.
    [[nodiscard]] std::optional<int> shared_product(int norm_variable, int row_variable) const {
        const Place& weight = around_.variables[norm_variable];
        const Place& other = around_.variables[row_variable];
        if (!holds_norm(weight.field) || table_.form_of(other.field) == Form::product) return std::nullopt;
        const KindDescription& kind = describe(table_.kind);
        if (!kind.holds_rows(other.field) || other.row != (weight.column < 0 ? weight.row : weight.column))
            return std::nullopt;
        if (other.field == Field::compatible_rows ||
            (!rows_of(table_, Field::dual_norm).empty() &&
             kind.find(other.field)->to != kind.find(weight.field)->to))
            return std::nullopt;
        std::pair position{weight.row, other.column};
        if (!kind.is_pair() ? position.first > position.second : other.field != Field::rows) {
            std::swap(position.first, position.second);
        }
        const auto found = mirror_groups_.find(position);
        return found == mirror_groups_.end() ? std::nullopt : std::optional(found->second);
    }

    void try_set(SparseSearch& search, const std::vector<int>& variables) {
        if (++trials_ > most_trials || repairs_.size() > 1) {
            search.stop();
            return;
        }
        Fit fit = search.fit(variables, model_.residual);
        const bool determined = fit.determined;
        // Of a unit's entries, only those change that must. The least that one of them explains is the
        // evidence.
        double evidence = std::numeric_limits<double>::infinity();
        for (const int variable : variables) {
            std::vector<int> others = fit.variables;
            std::erase(others, variable);
            const Fit without = search.fit(others, model_.residual);
            if (without.explains()) {
                fit = without;
            } else {
                evidence = std::min(evidence, without.residual);
            }
        }
        const auto mending = exact_ ? solve_exactly(variables) : refine(search, fit);
        if (!mending || !accept(*mending)) return;
        undetermined_ = undetermined_ || !determined;
        convincing_ = fit.confirming > 0 && (exact_ || evidence > 10 * fit.noise);
    }

    /// Records a repair, unless it is known already or does not hold up.
    bool accept(const Mending& mending) {
        const auto same_entries = [&](const Mending& other) {
            return std::equal(mending.begin(), mending.end(), other.begin(), other.end(),
                              [](const auto& a, const auto& b) { return a.first == b.first; });
        };
        if (mending.empty() || std::any_of(repairs_.begin(), repairs_.end(), same_entries)) return false;
        const Table table = mended(table_, mending);
        std::set<Place> changed;
        for (const auto& [place, value] : mending) changed.insert(place);
        if (!std::is_sorted(table.nodes.begin(), table.nodes.end(), std::less_equal<>())) return false;
        if (exact_ ? !failures_among(table, exact_check(table, claim_).identities()).empty()
                   : identities_refuted(table, claim_, noise_.sparing(changed))) {
            return false;
        }
        repairs_.push_back(mending);
        return true;
    }

    /// The conditions in which two unknowns multiply become linear once the others have fixed one of them.
    [[nodiscard]] std::optional<Mending> solve_exactly(const std::vector<int>& variables) const {
        std::set<Place> unknowns;
        for (const int v : variables) unknowns.insert(around_.variables[v]);
        Table table = table_;
        std::set<Place> open = unknowns;
        for (int round = 0; round < 2 && !open.empty(); ++round) {
            const auto family = exact_family(table, lowered_, open);
            if (!family) return std::nullopt;
            RationalVector parameters;
            for (const int unknown : family->values.free)
                parameters.push_back(entry(table, family->unknowns[unknown]));
            table = family->member(parameters);
            for (int k = 0; k < length(family->unknowns); ++k) {
                const RationalMatrix& directions = family->values.directions;
                if (std::all_of(directions.begin(), directions.end(),
                                [&](const RationalVector& d) { return d[k] == 0; }))
                    open.erase(family->unknowns[k]);
            }
        }
        Mending mending;
        for (const Place& place : unknowns) {
            if (entry(table, place) != entry(table_, place)) mending[place] = entry(table, place);
        }
        return mending;
    }

    /// The fit again on exact residuals, since a large typo hides the last digits from double precision.
    Mending refine(const SparseSearch& search, const Fit& first) {
        Mending mending;
        for (const int v : first.variables)
            mending[around_.variables[v]] = entry(table_, around_.variables[v]);
        Fit fit = first;
        Rational unit = model_.scale;
        for (int round = 0; round < 4; ++round) {
            const RationalVector changes = to_rationals(fit.changes);
            for (std::size_t k = 0; k < changes.size(); ++k) {
                const int v = fit.variables[k];
                mending[around_.variables[v]] += changes[k] * unit * around_.radii[v];
            }
            unit = 1;
            fit = search.fit(fit.variables,
                             model_.convert(residuals_of(mended(table_, mending), lowered_), unit));
        }
        accuracy_ = noise_.size() * Rational(std::clamp(fit.residual, 1e-30, 1e3));
        return mending;
    }

    /// A wrong node is far from linear: Gauss-Newton on each one alone.
    void try_nodes() {
        for (int v = 0; v < length(table_.nodes); ++v) {
            const Place node{Field::nodes, v};
            Table table = table_;
            double left = 1;
            for (int round = 0; round < 12; ++round) {
                const Neighbourhood line(table, lowered_, [&](const Place& place) {
                    return place == node ? noise_.size() : Rational(0);
                });
                RationalVector values;
                RationalVector slopes;
                for (Identity<Enclosure>& condition : line.check.identities()) {
                    values.push_back(condition.residual.value);
                    slopes.push_back(condition.residual.slopes[0]);
                }
                const VectorXd value = model_.convert(values, model_.scale);
                const VectorXd slope = model_.convert(slopes, 1);
                const double before = std::exchange(left, value.norm());
                if (!(slope.norm() > 0) || !std::isfinite(left) || (round > 0 && left > 0.9 * before)) break;
                const Rational step =
                    to_rationals(DoubleVector{slope.dot(value) / slope.squaredNorm()}).front();
                table.nodes[v] = round_to_places(table.nodes[v] - step * model_.scale * noise_.size(), 40);
            }
            if (left > 1e-2) continue;
            const Rational window = power(10, -36);
            if (exact_) table.nodes[v] = simplest_between(table.nodes[v] - window, table.nodes[v] + window);
            if (!accept({{node, table.nodes[v]}})) continue;
            convincing_ = model_.row_count > 1;
            accuracy_ = exact_ ? Rational(0) : model_.scale * noise_.size() * Rational(left);
        }
    }

    const Table& table_;
    Claim claim_;
    Claim lowered_;
    bool exact_;
    Tolerance noise_;
    Neighbourhood around_;
    Identities<Enclosure> conditions_;
    LinearModel model_;
    std::map<std::pair<int, int>, int> mirror_groups_;

    std::vector<Mending> repairs_;
    Rational accuracy_;
    int trials_ = 0;
    bool convincing_ = false;
    bool undetermined_ = false;
};

}  // namespace

Table mended(Table table, const Mending& mending) {
    for (const auto& [place, value] : mending) entry(table, place) = value;
    return table;
}

TypoSearch find_typos(const Table& table, const Claim& claim, const Tolerance& noise) {
    const Table plain = without_side_claims(table);
    return TypoFinder(plain, claim, noise).run();
}

}  // namespace byparts::exact
