#include "byparts/verifier/diagnose/neighbour.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/definiteness.hpp"
#include "byparts/verifier/check/impossibility.hpp"
#include "byparts/verifier/diagnose/exact_family.hpp"
#include "byparts/verifier/diagnose/hints.hpp"
#include "byparts/verifier/diagnose/linear_model.hpp"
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

/// The residuals of "the energy matrix annihilates x^k", for k below `degrees`.
std::vector<Enclosure> energy_on_powers(const Coefficients<Enclosure>& table, int degrees) {
    const auto rows = energy_rows(table, table.width());
    const std::vector<Enclosure> nodes = table.first_nodes(column_count(rows));
    std::vector<Enclosure> residuals;
    for (const std::vector<Enclosure>& row : rows) {
        for (Enclosure& sum : power_sums(row, nodes, degrees)) residuals.push_back(std::move(sum));
    }
    return residuals;
}

class NeighbourSearch {
  public:
    NeighbourSearch(const Table& table, const Claim& claim, const Tolerance& tolerance)
        : written_(table), claim_(claim), tolerance_(tolerance) {
        const auto longest = longest_decimal(tolerance.document());
        if (longest) last_place_ = std::min(power(10, -longest->places), tolerance.size());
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
        return found_ && found_->nearest.distance <= last_place_;
    }

    [[nodiscard]] bool kept(const Place& place, Keep keep) const {
        if (keep == Keep::nothing || tolerance_.spares(place)) return false;
        if (value_at(written_, place) == 0) return true;
        // An entry of D is no linear function of H and Q.
        const bool in_derivative = written_.form == Form::derivative &&
                                   (place.field == Field::rows || place.field == Field::minus_rows);
        const auto spelling = tolerance_.document().spellings.find(place);
        return keep == Keep::fractions_and_zeros && !in_derivative &&
               spelling != tolerance_.document().spellings.end() && !spelling->second.precision;
    }

    /// The point nearest to the written table at which the identities hold to first order.
    [[nodiscard]] std::optional<Table> target(Table table, Keep keep, bool move_nodes) const {
        const Neighbourhood around(table, [&](const Place& place) {
            return kept(place, keep) || (place.field == Field::nodes && !move_nodes)
                       ? Rational(0)
                       : tolerance_.radius(place);
        });
        const auto nearest =
            nearest_point(LinearModel(conditions(around.tables(), claim_), length(around.variables())));
        if (!nearest || nearest->size > fraction(101, 100)) return std::nullopt;
        for (std::size_t v = 0; v < nearest->step.size(); ++v)
            entry(table, around.variables()[v]) += nearest->step[v] * around.radii()[v];
        return table;
    }

    /// The nodes as simple fractions, as written, or moved with the other entries. The identities are not
    /// linear in them, so they are fixed first.
    [[nodiscard]] std::optional<RationalVector> candidate_nodes(int attempt, Keep keep) const {
        RationalVector nodes = written_.nodes;
        if (attempt == 2) {
            const auto moved = nodes.empty() ? std::nullopt : target(written_, keep, true);
            if (!moved) return std::nullopt;
            const Rational window = std::max(tolerance_.distance(written_, *moved), power(10, -60)) / 10'000;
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
        return std::is_sorted(nodes.begin(), nodes.end(), std::less_equal<>()) ? std::optional(nodes)
                                                                               : std::nullopt;
    }

    [[nodiscard]] static Table converted(const Table& table, Form form) {
        Table result = table.form == form ? table : in_form(table, form);
        if (table.minus_rows.empty()) result.minus_rows.clear();
        return padded(result);
    }

    void search(const Table& table, Keep keep) {
        const Table linear = converted(table, Form::product);
        const bool entrywise = table.form == Form::product || table.full_norm.empty();
        std::set<Place> unknowns;
        for (const Place& place : places(linear)) {
            const bool in_rows = place.field == Field::rows || place.field == Field::minus_rows;
            const bool fixed = kept(place, keep) && (entrywise || !in_rows || entry(linear, place) == 0);
            if (!fixed && place.field != Field::nodes) unknowns.insert(place);
        }
        auto family = exact_family(linear, claim_, unknowns);
        const auto goal = family ? target(table, keep, false) : std::nullopt;
        if (!goal || check_norm_definite(*goal)) return;
        if (!entrywise && keep != Keep::nothing) {
            if (auto member = member_with_zeros(*family, *goal, written_)) consider({std::move(*member)});
            if (found_) return;
        }
        consider(members_near(*family, *goal));
        // A dissipation matrix that is singular by design stays semidefinite only if it stays singular.
        for (int degrees = claim_.boundary_order + 2;
             !found_ && table.kind == Kind::upwind && degrees <= table.half_stencil(); ++degrees) {
            family = exact_family(linear, claim_, unknowns,
                                  [&](const auto& tables) { return energy_on_powers(tables, degrees); });
            if (family) consider(members_near(*family, *goal));
        }
    }

    /// Members of the family near the goal, rounded in several ways.
    [[nodiscard]] std::vector<Table> members_near(const ExactFamily& family, const Table& goal) const {
        if (family.values.free.empty()) return {family.member({})};
        const Rational distance = std::max(tolerance_.distance(written_, goal), power(10, -200));
        const OrthogonalBasis basis(family.values.directions,
                                    96 - 4 * std::min(decimal_exponent(distance), 0));
        RationalVector offset = family.coordinates(converted(goal, Form::product));
        add_multiple(offset, -1, family.values.origin);
        const RationalVector position = basis.project(offset);

        std::vector<Table> members;
        const auto add = [&](const Rounding& rounding, const Rational& error) {
            members.push_back(family.member(basis.combination(position, rounding, error)));
        };
        add(shortest_decimal, distance / 100'000);
        for (const int part : {1, 4, 32, 256}) add(shortest_decimal, tolerance_.size() / part);
        Integer base = 1;
        for (const Rational& value : family.values.origin) base = lcm(base, denominator(value));
        for (const Rational& error : {4 * std::max(distance, last_place_), tolerance_.size()}) {
            add(simplest_fractions(std::nullopt), error);
            add(simplest_fractions(base), error);
        }
        return members;
    }

    /// Keeps the nearest and the shortest of the candidates that lie within the tolerance and pass the exact
    /// check.
    void consider(const std::vector<Table>& members) {
        std::vector<Neighbour> candidates;
        for (const Table& member : members) {
            if (check_norm_definite(member)) continue;
            Table table = converted(member, written_.form);
            if (table.certificate && check_narrowest(table, claim_, 0)) table.certificate.reset();
            Rational distance = tolerance_.distance(written_, table);
            if (distance <= tolerance_.size())
                candidates.push_back({std::move(table), std::move(distance), {}});
        }
        const auto first_exact = [&](const auto& key) -> std::optional<Neighbour> {
            std::stable_sort(candidates.begin(), candidates.end(),
                             [&](const Neighbour& a, const Neighbour& b) { return key(a) < key(b); });
            for (Neighbour& candidate : candidates) {
                if (candidate.findings.proved.empty())
                    candidate.findings = check_with_hints(candidate.table, claim_);
                if (candidate.findings.exact()) return candidate;
            }
            return std::nullopt;
        };
        const auto by_distance = [](const Neighbour& n) { return n.distance; };
        const auto by_size = [](const Neighbour& n) { return table_bits(n.table); };
        const auto nearest = first_exact(by_distance);
        const auto shortest = nearest ? first_exact(by_size) : std::nullopt;
        if (!nearest || !shortest) return;
        if (!found_) found_ = {*nearest, *shortest};
        if (nearest->distance < found_->nearest.distance) found_->nearest = *nearest;
        if (by_size(*shortest) < by_size(found_->shortest)) found_->shortest = *shortest;
    }

    const Table& written_;
    Claim claim_;
    const Tolerance& tolerance_;
    Rational last_place_;  ///< 0 in a table without decimals.
    std::optional<Neighbours> found_;
};

}  // namespace

std::optional<Neighbours> find_neighbours(const Table& table, const Claim& claim,
                                          const Tolerance& tolerance) {
    return NeighbourSearch(table, claim, tolerance).run();
}

}  // namespace byparts::exact
