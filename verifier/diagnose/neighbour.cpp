#include "byparts/verifier/diagnose/neighbour.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/quadrature.hpp"
#include "byparts/verifier/diagnose/exact_family.hpp"
#include "byparts/verifier/diagnose/inequalities.hpp"
#include "byparts/verifier/diagnose/nearest_point.hpp"
#include "byparts/verifier/diagnose/spare_entries.hpp"
#include "byparts/verifier/diagnose/zero_pattern.hpp"

namespace byparts::exact {
namespace {

enum class Keep { fractions_and_zeros, zeros, nothing };

/// The fraction in the window if it is far too simple to be there by chance.
std::optional<Rational> recognised(const Rational& value, const Rational& window) {
    const Rational guess = simplest_between(value - window, value + window);
    const Rational size(denominator(guess));
    return 1000 * size * size * window < 1 ? std::optional(guess) : std::nullopt;
}

/// Rounds to the simplest fraction. With `base` it prefers the denominators that the table has anyway.
Rounding simplest_fractions(std::optional<Integer> base) {
    return [base](const Rational& value, const Rational& window) mutable {
        const Rational scale(base.value_or(1));
        Rational result = simplest_between((value - window) * scale, (value + window) * scale) / scale;
        if (base) base = lcm(*base, denominator(result));
        return result;
    };
}

std::size_t table_bits(const Table& table) {
    std::size_t bits = 0;
    for (const Place& place : places(table)) bits += size_in_bits(entry(table, place));
    return bits;
}

/// The residuals of "each semidefinite matrix annihilates x^k", for k below `degrees`.
std::vector<Enclosure> energy_on_powers(const Check<Enclosure>& c, int degrees) {
    std::vector<Enclosure> residuals;
    for (const auto& [statement, violation, a] : c.inequalities) {
        for (int i = 0; i < a.corner(); ++i) {
            for (Enclosure& sum : power_sums(a.values(i), a.from()->points(a.first(i), a.end(i)), degrees))
                residuals.push_back(std::move(sum));
        }
    }
    return residuals;
}

class NeighbourSearch {
  public:
    NeighbourSearch(const Judge& judge, int quadrature_order)
        : judge_(judge),
          written_(judge.table),
          kind_(describe(written_.kind)),
          claim_(judge.claim),
          tolerance_(judge.tolerance),
          quadrature_order_(quadrature_order) {
        const auto longest = longest_decimal(tolerance_.document());
        if (longest) last_place_ = std::min(power(10, -longest->places), tolerance_.size());
    }

    std::optional<Neighbours> run() {
        for (const Keep keep : {Keep::fractions_and_zeros, Keep::zeros, Keep::nothing}) {
            if (keep == Keep::fractions_and_zeros && last_place_ == 0) continue;
            std::vector<RationalVector> tried;
            for (int attempt = 0; attempt < 3 && !as_near_as_printed(); ++attempt) {
                const auto nodes = candidate_nodes(attempt, keep);
                if (!nodes || std::find(tried.begin(), tried.end(), *nodes) != tried.end()) continue;
                tried.push_back(*nodes);
                Table table = written_;
                table.nodes = *nodes;
                search(table, keep);
            }
            if (found_) break;
        }
        return std::move(found_);
    }

  private:
    [[nodiscard]] bool as_near_as_printed() const {
        return found_ && found_->nearest.ruling.distance <= last_place_;
    }

    [[nodiscard]] bool kept(const Place& place, Keep keep) const {
        if (keep == Keep::nothing || tolerance_.spares(place)) return false;
        if (value_at(written_, place) == 0) return true;
        // An entry of D is no linear function of H and Q.
        const bool in_derivative = written_.form == Form::derivative && kind_.holds_rows(place.field);
        const auto spelling = tolerance_.document().spellings.find(place);
        return keep == Keep::fractions_and_zeros && !in_derivative &&
               spelling != tolerance_.document().spellings.end() && !spelling->second.precision;
    }

    /// The point nearest to the written table at which the identities hold to first order.
    [[nodiscard]] std::optional<Table> target(Table table, Keep keep, bool move_nodes) const {
        Neighbourhood around(table, claim_, [&](const Place& place) {
            return kept(place, keep) || (place.field == Field::nodes && !move_nodes)
                       ? Rational(0)
                       : tolerance_.radius(written_, place);
        });
        if (quadrature_order_ > 1) has_quadrature_order(around.check, quadrature_order_);
        const auto nearest = nearest_point(LinearModel(around.check.identities(), length(around.variables)));
        if (!nearest || nearest->size > fraction(101, 100)) return std::nullopt;
        for (std::size_t v = 0; v < nearest->step.size(); ++v)
            entry(table, around.variables[v]) += nearest->step[v] * around.radii[v];
        return table;
    }

    /// The nodes as simple fractions, as written, or moved with the other entries. The identities are not
    /// linear in them, so they are fixed first.
    [[nodiscard]] std::optional<RationalVector> candidate_nodes(int attempt, Keep keep) const {
        RationalVector nodes = written_.nodes;
        if (attempt == 2) {
            const auto moved = nodes.empty() ? std::nullopt : target(written_, keep, true);
            if (!moved) return std::nullopt;
            const Rational window =
                std::max(tolerance_.distance(written_, *moved).largest, power(10, -60)) / 10'000;
            for (std::size_t v = 0; v < nodes.size(); ++v)
                nodes[v] = shortest_decimal(moved->nodes[v], window);
        }
        for (Rational& node : nodes) {
            if (attempt == 0)
                node = recognised(node, last_place_ == 0 ? tolerance_.size()
                                                         : std::min(10 * last_place_, tolerance_.size()))
                           .value_or(node);
        }
        // Interior rows need gaps of exactly 1, which rounding may have spoilt.
        const int read_by_interior =
            is_operator(written_.kind) ? written_.width() - written_.half_stencil() : length(nodes);
        for (int v = std::max(read_by_interior, 0) + 1; v < length(nodes); ++v) {
            if (abs(nodes[v] - nodes[v - 1] - 1) <= 2 * tolerance_.size()) nodes[v] = nodes[v - 1] + 1;
        }
        // Listed nodes that are plain stay so, or the least grid would grow.
        for (int v = std::max(written_.width(), 1); v < length(nodes); ++v) {
            if (written_.nodes[v] - written_.nodes[v - 1] == 1) nodes[v] = nodes[v - 1] + 1;
        }
        return std::is_sorted(nodes.begin(), nodes.end(), std::less_equal<>()) ? std::optional(nodes)
                                                                               : std::nullopt;
    }

    [[nodiscard]] static Table converted(const Table& table, Form form) {
        if (table.form == form || !is_operator(table.kind)) return table;
        Table result = in_form(table, form);
        // Rows that the table leaves out stay out.
        for (const FieldDescription& field : describe(table.kind).with_layout(FieldLayout::rows))
            array_at<RationalMatrix>(result, field.field).resize(rows_of(table, field.field).size());
        return padded(result);
    }

    void search(const Table& table, Keep keep) {
        const Table linear = converted(table, Form::product);
        const bool entrywise = table.form == Form::product || table.full_norm.empty();
        std::set<Place> unknowns;
        for (const Place& place : places(linear)) {
            const bool fixed = kept(place, keep) &&
                               (entrywise || !kind_.holds_rows(place.field) || entry(linear, place) == 0);
            if (!fixed && place.field != Field::nodes) unknowns.insert(place);
        }
        std::optional<Table> goal;
        // A matrix that is singular by design stays semidefinite only if it stays singular.
        const int conditions = claim_.boundary_order + kind_.derivative;
        const int most = judge_.neighbourhood().check.inequalities.empty()
                             ? conditions
                             : std::max(conditions, table.half_stencil());
        for (int degrees = conditions; degrees <= most && (degrees == conditions || !found_); ++degrees) {
            const auto spare = spare_entries(linear, unknowns, degrees);
            if (!spare) return;
            const auto solve = [&](const Table& base, const std::set<Place>& open) {
                return exact_family(base, claim_, open, [&](const Check<Enclosure>& c) {
                    std::vector<Enclosure> further = energy_on_powers(c, degrees == conditions ? 0 : degrees);
                    for (Enclosure& residual :
                         quadrature_residuals(c.table.norm(), std::max(quadrature_order_ - 1, 0)))
                        further.push_back(std::move(residual));
                    return further;
                });
            };
            const auto whole = spare->empty() ? solve(linear, unknowns) : std::nullopt;
            if (spare->empty() && !whole) return;
            if (!goal) goal = target(table, keep, false);
            if (!goal || !has_definite_norm(*goal)) return;
            if (whole && !entrywise && keep != Keep::nothing && degrees == conditions) {
                if (auto member = member_with_zeros(*whole, *goal, written_)) consider({std::move(*member)});
                if (found_) return;
            }
            if (whole) {
                consider(members_near(*whole, *goal));
            } else {
                search_around(*spare, unknowns, linear, *goal, solve);
            }
        }
    }

    /// Holds the spare entries near the goal, first closely and then as short decimals, and solves for the
    /// few others.
    template <class Solve>
    void search_around(const std::vector<Place>& spare, std::set<Place> unknowns, Table base,
                       const Table& goal, const Solve& solve) {
        for (const Place& place : spare) unknowns.erase(place);
        const Table aim = converted(goal, Form::product);
        const Rational close = std::min(distance_to(goal), tolerance_.least_size()) / 100'000;
        for (const Rational& window : {close, tolerance_.least_size() / 1'000}) {
            if (window != close && window < 1'000 * close) break;
            for (const Place& place : spare) entry(base, place) = shortest_decimal(entry(aim, place), window);
            if (const auto family = solve(base, unknowns)) consider({member_near(*family, aim, window)});
        }
    }

    [[nodiscard]] Rational distance_to(const Table& goal) const {
        return std::max(tolerance_.distance(written_, goal).largest, power(10, -200));
    }

    /// Where a table in product form lies in a family, to the precision that a distance needs.
    struct Position {
        Position(const ExactFamily& family, const Table& aim, const Rational& distance)
            : basis(family.values.directions, 96 - 4 * std::min(decimal_exponent(distance), 0)) {
            RationalVector offset = family.coordinates(aim);
            add_multiple(offset, -1, family.values.origin);
            coordinates = basis.project(offset);
        }

        OrthogonalBasis basis;
        RationalVector coordinates;
    };

    [[nodiscard]] static Table member_near(const ExactFamily& family, const Table& aim,
                                           const Rational& error) {
        const Position position(family, aim, error);
        return family.member(position.basis.combination(position.coordinates, shortest_decimal, error));
    }

    /// Members of the family near the goal, rounded in several ways.
    [[nodiscard]] std::vector<Table> members_near(const ExactFamily& family, const Table& goal) const {
        if (family.values.free.empty()) return {family.member({})};
        const Rational distance = distance_to(goal);
        const Position position(family, converted(goal, Form::product), distance);
        std::vector<Table> members;
        const auto add = [&](const Rounding& rounding, const Rational& error) {
            members.push_back(
                family.member(position.basis.combination(position.coordinates, rounding, error)));
        };
        add(shortest_decimal, std::min(distance, tolerance_.least_size()) / 100'000);
        for (const int part : {1, 4, 32, 256}) add(shortest_decimal, tolerance_.size() / part);
        Integer base = 1;
        for (const Rational& value : family.values.origin) base = lcm(base, denominator(value));
        for (const Rational& error : {4 * std::max(distance, last_place_), tolerance_.size()}) {
            add(simplest_fractions(std::nullopt), error);
            add(simplest_fractions(base), error);
        }
        return members;
    }

    /// Keeps the nearest and the shortest of the candidates that pass.
    void consider(const std::vector<Table>& members) {
        struct Candidate {
            Table table;
            Rational distance;
            std::size_t bits;
            std::optional<Ruling> ruling;
        };
        std::vector<Candidate> candidates;
        for (const Table& member : members) {
            if (!has_definite_norm(member)) continue;
            const Table table = converted(member, written_.form);
            const auto [distance, within] = tolerance_.distance(written_, table);
            if (within) candidates.push_back({table, distance, table_bits(table), {}});
        }
        const auto first_passing = [&](const auto& key) -> std::optional<Neighbour> {
            std::stable_sort(candidates.begin(), candidates.end(),
                             [&](const Candidate& a, const Candidate& b) { return a.*key < b.*key; });
            for (Candidate& candidate : candidates) {
                if (!candidate.ruling) candidate.ruling = try_witness(judge_, candidate.table);
                if (candidate.ruling->passes()) return Neighbour{candidate.table, *candidate.ruling};
            }
            return std::nullopt;
        };
        const auto nearest = first_passing(&Candidate::distance);
        const auto shortest = nearest ? first_passing(&Candidate::bits) : std::nullopt;
        if (!nearest || !shortest) return;
        if (!found_) found_ = {*nearest, *shortest};
        if (nearest->ruling.distance < found_->nearest.ruling.distance) found_->nearest = *nearest;
        if (table_bits(shortest->table) < table_bits(found_->shortest.table)) found_->shortest = *shortest;
    }

    const Judge& judge_;
    const Table& written_;
    const KindDescription& kind_;
    Claim claim_;
    const Tolerance& tolerance_;
    int quadrature_order_;
    Rational last_place_;  ///< 0 in a table without decimals.
    std::optional<Neighbours> found_;
};

}  // namespace

std::optional<Neighbours> find_neighbours(const Judge& judge, int quadrature_order) {
    return NeighbourSearch(judge, quadrature_order).run();
}

}  // namespace byparts::exact
