#include "byparts/verifier/diagnose/box_search.hpp"

#include "byparts/core/limits.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/diagnose/inequalities.hpp"

namespace byparts::exact {
namespace {

/// Which entries may move. Each includes the ones before.
enum class Moving { long_numbers, decimals, all };

constexpr int most_variables = 400;

struct Linearised {
    BallMatrix slopes;
    BallMatrix residuals;  ///< One column.
};

class BoxSearch {
  public:
    BoxSearch(const Judge& judge, int digits) : judge_(judge), box_{judge.table} {
        const auto longest = longest_decimal(judge.tolerance.document());
        const int places =
            std::min(std::max(digits, longest ? longest->places : 0), 2 * limits::proved_digits);
        wanted_bits_ = 10 * places / 3 + 200;
        lost_bits_ = 64 + (judge.table.further.singularity ? 16 : 8) * judge.claim.order;
    }

    std::optional<Enclosed> run(Moving moving) {
        choose_variables(moving);
        if (length(box_.variables) > most_variables) return std::nullopt;
        if (!converge()) return std::nullopt;
        if (box_.variables.empty()) {
            const Ruling ruling = try_witness(judge_, box_.centre);
            return ruling.passes() ? std::optional(Enclosed{box_, ruling}) : std::nullopt;
        }
        hold_spare_variables();
        for (int attempt = 0; attempt < 3; ++attempt, lost_bits_ *= 2) {
            if (attempt > 0 && !converge()) break;
            box_.radius = power(2, -accuracy());
            box_.bits = accuracy() + 2 * lost_bits_;
            if (!judge_.tolerance.distance(judge_.table, box_.centre).within) break;
            const Ruling ruling = judge_.certify_box(box_);
            if (ruling.passes()) return Enclosed{box_, ruling};
        }
        return std::nullopt;
    }

  private:
    [[nodiscard]] int accuracy() const { return std::max(wanted_bits_, 2 * lost_bits_); }

    /// The simple fraction that an entry stands for, if any.
    [[nodiscard]] std::optional<Rational> simple_value(const Place& place, Moving moving) const {
        const Rational& value = entry(judge_.table, place);
        const auto& spellings = judge_.tolerance.document().spellings;
        const Spelling spelling = spellings.contains(place) ? spellings.at(place) : Spelling();
        const auto& precision = spelling.precision;
        if (judge_.tolerance.spares(place)) return std::nullopt;
        if (value == 0 || judge_.tolerance.holds(place)) return value;
        if (place.field == Field::interior && judge_.table.kind == Kind::first_derivative)
            return central_stencil(2 * judge_.table.half_stencil())[place.row];
        if (moving == Moving::all) return std::nullopt;
        if (moving == Moving::decimals)
            return !precision && denominator(value) == 1 ? std::optional(value) : std::nullopt;
        if (!precision && size_in_bits(value) < 40) return value;
        // A program prints 0.5 for 0.5000000000000000.
        const Rational window = std::min(power(10, -(precision ? precision->places : 15)),
                                         std::min(judge_.tolerance.size(), power(10, -4)));
        if (size_in_bits(value) < 12) return value;
        const Rational guess = simplest_between(value - window, value + window);
        const Rational size(denominator(guess));
        return guess != 0 && 10'000 * size * size * window < 1 ? std::optional(guess) : std::nullopt;
    }

    void choose_variables(Moving moving) {
        Table& table = box_.centre;
        const int plain = is_operator(table.kind) ? table.width() - table.half_stencil() : table.width();
        bool last_node_moves = false;
        for (const Place& place : places(table)) {
            const bool is_node = place.field == Field::nodes;
            const int v = place.row;
            // A gap of 1 that the stencil needs, or that lies past the weights, stays.
            if (is_node && v > std::max(plain, 0) &&
                abs(judge_.table.nodes[v] - judge_.table.nodes[v - 1] - 1) <=
                    2 * std::min(judge_.tolerance.size(), power(10, -4))) {
                table.nodes[v] = table.nodes[v - 1] + 1;
                if (last_node_moves) box_.variables.back().push_back(place);
                continue;
            }
            const auto simple = simple_value(place, moving);
            if (simple) entry(table, place) = *simple;
            if (!simple) box_.variables.push_back({place});
            last_node_moves = !simple;
        }
    }

    [[nodiscard]] Linearised linearised() const {
        Linearised model;
        for (const Identity<Enclosure>& identity : essential_identities(box_check(box_, judge_.claim))) {
            std::vector<Ball>& row = model.slopes.emplace_back(box_.variables.size());
            for (const auto& [variable, slope] : identity.residual.slopes)
                row[variable] = Ball(slope / box_.radius);
            model.residuals.push_back({Ball(identity.residual.value)});
        }
        return model;
    }

    /// Steps of least norm, at a precision that grows as they shrink.
    bool converge() {
        constexpr int most_steps = 60;
        const int goal = accuracy() + 32;
        int reached = 0;
        for (int step = 0; step < most_steps; ++step) {
            const int aim = std::min(4 * reached + 128, goal + 32);
            const WorkingPrecision precision(aim + lost_bits_);
            box_.radius = power(2, -aim - lost_bits_);
            const Linearised model = linearised();
            if (model.slopes.empty() || box_.variables.empty())
                return model.slopes.empty() && box_.variables.empty();
            const auto changes = approximate_solution(model.slopes, model.residuals);
            if (!changes) return false;
            double largest = -1e9;
            for (const std::vector<Ball>& change : *changes)
                largest = std::max(largest, change[0].is_finite() ? change[0].magnitude() : 1e9);
            // Only weights are linear, and may be far off.
            if (largest > (box_.centre.nodes.empty() ? 200 : 4)) return false;
            for (int v = 0; v < length(box_.variables); ++v) {
                const Rational old = entry(box_.centre, box_.variables[v].front());
                const Rational next = (Ball(old) - (*changes)[v][0]).centre();
                for (const Place& place : box_.variables[v]) entry(box_.centre, place) += next - old;
            }
            if (-largest > goal) return true;
            reached = static_cast<int>(std::max(-largest, 0.0));
        }
        return false;
    }

    /// Elimination with the largest pivot of each row picks as many as there are identities.
    void hold_spare_variables() {
        const WorkingPrecision precision(2 * lost_bits_);
        BallMatrix a = linearised().slopes;
        if (a.size() == box_.variables.size()) return;
        std::vector<std::vector<Place>> chosen;
        std::vector<bool> is_chosen(box_.variables.size());
        for (int i = 0; i < length(a); ++i) {
            int pivot = -1;
            for (int j = 0; j < length(is_chosen); ++j) {
                if (!is_chosen[j] && (pivot < 0 || a[i][j].magnitude() > a[i][pivot].magnitude())) pivot = j;
            }
            is_chosen[pivot] = true;
            chosen.push_back(box_.variables[pivot]);
            for (int k = i + 1; k < length(a); ++k) {
                if (a[k][pivot].magnitude() < -1e8) continue;
                const Ball factor = a[k][pivot].midpoint() / a[i][pivot].midpoint();
                for (int j = 0; j < length(is_chosen); ++j) a[k][j] = a[k][j] - factor * a[i][j];
            }
        }
        box_.variables = std::move(chosen);
    }

    const Judge& judge_;
    Box box_;
    int wanted_bits_;
    int lost_bits_;  ///< To the condition of the identities. It is doubled if a proof fails.
};

}  // namespace

bool is_likely_irrational(const Table& table, const Claim& claim) {
    return table.further.singularity ||
           (table.kind == Kind::rule && !table.nodes.empty() && claim.order > table.width() + 1);
}

std::optional<Enclosed> find_box(const Judge& judge, int digits) {
    const Table& table = judge.table;
    const bool can_be_proved =
        table.kind == Kind::rule || table.kind == Kind::norm || table.kind == Kind::first_derivative;
    if (!can_be_proved || judge.tolerance.size() == 0 || judge.claim.order > limits::hybrid_order ||
        (table.nodes.empty() && !table.further.singularity))
        return std::nullopt;
    for (const Moving moving : {Moving::long_numbers, Moving::decimals, Moving::all}) {
        if (auto found = BoxSearch(judge, digits).run(moving)) return found;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
