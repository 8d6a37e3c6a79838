#include "byparts/verifier/diagnose/neighbour.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/quadrature.hpp"
#include "byparts/verifier/diagnose/inequalities.hpp"
#include "byparts/verifier/diagnose/members.hpp"
#include "byparts/verifier/diagnose/nearest_point.hpp"
#include "byparts/verifier/diagnose/null_spaces.hpp"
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

std::size_t table_bits(const Table& table) {
    std::size_t bits = 0;
    for (const Place& place : places(table)) bits += size_in_bits(entry(table, place));
    return bits;
}

/// The same table in other forms. Rows that it leaves out stay out.
Table converted(const Table& table, Form form, const std::map<Field, Form>& forms = {}) {
    if ((table.form == form && table.forms == forms) || !is_operator(table.kind)) return table;
    Table result = in_forms(table, form, forms);
    for (const FieldDescription& field : row_fields(table))
        array_at<RationalMatrix>(result, field.field).resize(rows_of(table, field.field).size());
    return padded(result);
}

/// Whether the entry is multiplied by others in the conditions, even in product form.
bool multiplies(const Table& table, Field field) {
    if (!table.blocks.empty() && !table.compatible_rows.empty())
        return field == Field::norm || field == Field::compatible_rows || field == Field::compatible_interior;
    return field == Field::boundary_derivatives;
}

class NeighbourSearch {
  public:
    NeighbourSearch(const Judge& judge, int quadrature_order)
        : judge_(judge),
          written_(judge.table),
          kind_(describe(written_.kind)),
          claim_(judge.claim),
          tolerance_(judge.tolerance),
          quadrature_order_(quadrature_order),
          null_spaces_(judge) {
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
                align_dual_nodes(table);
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
        if (tolerance_.holds(place)) return true;
        if (keep == Keep::nothing || tolerance_.spares(place)) return false;
        if (value_at(written_, place) == 0) return true;
        // An entry of D is no linear function of H and Q.
        const bool in_derivative =
            written_.form_of(place.field) == Form::derivative && kind_.holds_rows(place.field);
        const auto spelling = tolerance_.document().spellings.find(place);
        return keep == Keep::fractions_and_zeros && !in_derivative &&
               spelling != tolerance_.document().spellings.end() && !spelling->second.precision;
    }

    /// The point nearest to the written table at which the identities hold to first order.
    [[nodiscard]] std::optional<Table> target(Table table, Keep keep, bool move_nodes) const {
        Neighbourhood around(table, claim_, [&](const Place& place) {
            return kept(place, keep) || (holds_nodes(place.field) && !move_nodes)
                       ? Rational(0)
                       : tolerance_.radius(written_, place);
        });
        if (quadrature_order_ > 1) has_quadrature_order(around.check, quadrature_order_);
        null_spaces_.keep_exact(around.check);
        null_spaces_.lift_the_rest(around.check);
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

    /// The last dual point is where the stencil lands.
    static void align_dual_nodes(Table& table) {
        const TableFields<Rational> fields(table);
        if (!table.dual_nodes.empty()) table.dual_nodes.back() += fields.exact_shift() - fields.shift();
    }

    [[nodiscard]] std::set<Place> unknowns_of(const Table& linear, Keep keep, bool entrywise) const {
        std::set<Place> unknowns;
        for (const Place& place : places(linear)) {
            const bool fixed = kept(place, keep) &&
                               (entrywise || !kind_.holds_rows(place.field) || entry(linear, place) == 0);
            if (!fixed && !holds_nodes(place.field)) unknowns.insert(place);
        }
        return unknowns;
    }

    /// With `degrees`, each semidefinite matrix on the half line annihilates so many powers.
    [[nodiscard]] std::optional<ExactFamily> solve(const Table& base, const std::set<Place>& open,
                                                   int degrees) const {
        return exact_family(base, claim_, open, [&](Check<Enclosure>& c) {
            null_spaces_.keep_exact(c);
            annihilate_powers(c, degrees);
            c.require([norm = c.table.norm(),
                       count = std::max(quadrature_order_ - 1, 0)](Identities<Enclosure>& list) {
                for (Enclosure& residual : quadrature_residuals(norm, count))
                    list.push_back({{}, std::move(residual)});
            });
        });
    }

    /// Settles the entries that others are multiplied by, so that the rest is linear. The goal follows them.
    bool settle_factors(const Table& table, Table& linear, std::set<Place>& unknowns, Keep keep,
                        std::optional<Table>& goal) const {
        const auto is_factor = [&](const Place& place) { return multiplies(table, place.field); };
        if (std::none_of(unknowns.begin(), unknowns.end(), is_factor)) return true;
        const auto family = solve(linear, unknowns, 0);
        goal = family ? target(table, keep, false) : std::nullopt;
        if (!family || !goal || !has_definite_norm(*goal)) return false;
        const Table near =
            member_near(*family, converted(*goal, Form::product), distance_to(*goal) / 1'000'000);
        for (const Place& place : unknowns) {
            if (is_factor(place)) entry(linear, place) = entry(near, place);
        }
        std::erase_if(unknowns, is_factor);
        return true;
    }

    void search(const Table& table, Keep keep) {
        Table linear = converted(table, Form::product);
        const bool entrywise =
            table.form == Form::product || (table.full_norm.empty() && table.dual_full_norm.empty());
        std::set<Place> unknowns = unknowns_of(linear, keep, entrywise);
        std::optional<Table> goal;
        if (!settle_factors(table, linear, unknowns, keep, goal)) return;
        // A matrix that is singular by design stays semidefinite only if it stays singular.
        const int conditions = claim_.boundary_order + kind_.derivative;
        const bool may_be_singular =
            !judge_.neighbourhood().check.inequalities.empty() && table.blocks.empty();
        const int most = may_be_singular ? std::max(conditions, table.half_stencil()) : conditions;
        for (int degrees = conditions; degrees <= most && (degrees == conditions || !found_); ++degrees) {
            const auto spare = spare_entries(linear, unknowns, degrees);
            if (!spare) return;
            const int annihilated = degrees == conditions ? 0 : degrees;
            const auto whole = spare->empty() ? solve(linear, unknowns, annihilated) : std::nullopt;
            if (spare->empty() && !whole) return;
            if (!goal) goal = target(table, keep, false);
            if (!goal || !has_definite_norm(*goal)) return;
            if (whole && !entrywise && keep != Keep::nothing && degrees == conditions) {
                if (auto member = member_with_zeros(*whole, *goal, written_)) consider({std::move(*member)});
                if (found_) return;
            }
            if (whole) {
                consider(members_near(*whole, converted(*goal, Form::product), distance_to(*goal),
                                      last_place_, tolerance_));
            } else {
                search_around(*spare, unknowns, linear, *goal, annihilated);
            }
        }
    }

    /// Holds the spare entries near the goal, first closely and then as short decimals, and solves for the
    /// few others.
    void search_around(const std::vector<Place>& spare, std::set<Place> unknowns, Table base,
                       const Table& goal, int annihilated) {
        for (const Place& place : spare) unknowns.erase(place);
        const Table aim = converted(goal, Form::product);
        const Rational close = std::min(distance_to(goal), tolerance_.least_size()) / 100'000;
        for (const Rational& window : {close, tolerance_.least_size() / 1'000}) {
            if (window != close && window < 1'000 * close) break;
            for (const Place& place : spare) entry(base, place) = shortest_decimal(entry(aim, place), window);
            if (const auto family = solve(base, unknowns, annihilated))
                consider({member_near(*family, aim, window)});
        }
    }

    [[nodiscard]] Rational distance_to(const Table& goal) const {
        return std::max(tolerance_.distance(written_, goal).largest, power(10, -200));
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
            const Table table = converted(member, written_.form, written_.forms);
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
    NullSpaces null_spaces_;
    Rational last_place_;  ///< 0 in a table without decimals.
    std::optional<Neighbours> found_;
};

}  // namespace

std::optional<Neighbours> find_neighbours(const Judge& judge, int quadrature_order) {
    return NeighbourSearch(judge, quadrature_order).run();
}

}  // namespace byparts::exact
