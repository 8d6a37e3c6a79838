#include "byparts/audit/rules.hpp"

#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

constexpr int conditions = 12;

/// By how much the weights miss sum w x^k = B_(k+1)(a) / (k + 1), with a the first node after them.
class Residuals {
  public:
    Residuals(const Row& weights, double first_node, double noise) : noise_(noise / 10) {
        static constexpr std::array<long double, conditions + 1> bernoulli{
            1, -0.5L, 1 / 6.0L, 0, -1 / 30.0L, 0, 1 / 42.0L, 0, -1 / 30.0L, 0, 5 / 66.0L, 0, -691 / 2730.0L};
        for (int j = 0; j < std::max(length(weights), 1); ++j) {
            auto& powers = powers_.emplace_back();
            for (int k = 0; k <= conditions; ++k)
                powers.at(k) = k == 0 ? 1 : powers.at(k - 1) * (first_node + j);
        }
        for (int k = 0; k < conditions; ++k) {
            // The weights 1 meet the condition but for its value at the first node.
            long double binomial = 1;
            for (int p = 0; p <= k + 1; ++p) {
                values_.at(k) -= binomial * bernoulli.at(p) * power(0, k + 1 - p) / (k + 1);
                binomial = binomial * (k + 1 - p) / (p + 1);
            }
            for (int j = 0; j < length(weights); ++j) {
                values_.at(k) += (weights[j].x - 1) * power(j, k);
                sizes_.at(k) += std::max(std::abs(weights[j].x), 1.0) * power(j, k);
            }
        }
    }

    /// How many conditions hold in a row, once weights i and j have changed to meet the first two. -1 is
    /// none.
    [[nodiscard]] int held(int i = -1, int j = -1) const {
        const long double second = j < 0 ? 0 : (values_[1] - values_[0] * power(i, 1)) / (j - i);
        const long double first = i < 0 ? 0 : values_[0] - second;
        int k = 0;
        while (k < conditions && std::abs(values_.at(k) - first * power(i, k) - second * power(j, k)) <=
                                     noise_ * std::max(sizes_.at(k), 1.0L) * (i < 0 ? 1 : 10))
            ++k;
        return k;
    }

  private:
    [[nodiscard]] long double power(int j, int k) const { return j < 0 ? 0 : powers_[j].at(k); }

    std::vector<std::array<long double, conditions + 1>> powers_;  // of each node
    double noise_;
    std::array<long double, conditions> values_{};
    std::array<long double, conditions> sizes_{};
};

/// `spare` more conditions than usual must confirm a typo.
Draft rule_of(const Row& weights, const Rational& first_node, int spare, double noise) {
    Draft draft{{.kind = Kind::rule, .weights = weights}, false, false, noise};
    if (first_node != 0) draft.nodes = plain_row({first_node});
    const Residuals residuals(weights, exact::to_double(first_node), noise);
    const int held = residuals.held();
    draft.fit.slopes = {held, std::max(held, 1)};
    const auto is_modest = [](const Entry& weight) { return std::abs(weight.x) < 1'000; };
    const auto telling = std::count_if(weights.begin(), weights.end(), [](const Entry& weight) {
        return 2 * weight.x != std::round(2 * weight.x);
    });
    if (telling < 3 || !std::all_of(weights.begin(), weights.end(), is_modest)) return draft;
    // A rule that meets two conditions is no slip of two weights away from a better one.
    for (int changed = 1;
         changed <= 2 && held < 2 && !draft.order && length(weights) <= 2 * conditions && noise < 1e-4;
         ++changed) {
        int most = 0;
        for (int i = 0; i < length(weights); ++i) {
            for (int j = changed == 1 ? -1 : i + 1; j < (changed == 1 ? 0 : length(weights)); ++j)
                most = std::max(most, residuals.held(i, j));
        }
        const int needed = changed + 2 + spare - (changed == 2 && held == 1 ? 1 : 0);
        if (most < std::max(needed, length(weights) / 2) || length(weights) < changed + 2 - held) continue;
        draft.order = std::min(most, length(weights)) + 1;
        draft.certainty = Certainty::sure;
        draft.fit.slopes.all = most;
    }
    return draft;
}

}  // namespace

std::optional<Draft> read_rule(const Weights& weights, double noise) {
    Row sums = weights.diagonal;
    for (const Row& row : weights.full) sums.push_back(solved_entry(exact_moment(row, 0, 0)));
    Draft draft = rule_of(sums, 0, weights.rescaled ? 1 : 0, noise);
    if (weights.rescaled && draft.fit.slopes.held < 3) return std::nullopt;
    draft.inverse_norm = weights.inverse;
    draft.right = weights.right;
    if (weights.full.empty()) return draft;
    draft.kind = Kind::norm;
    draft.weights.clear();
    draft.order.reset();
    draft.certainty = Certainty::none;
    draft.set_norm(weights);
    return draft.fit.slopes.held >= 2 ? std::optional(draft) : std::nullopt;
}

std::optional<Draft> read_unusual_rule(const Row& list, double noise) {
    Row weights = trimmed(list, true);
    while (!weights.empty() && weights.back().x == 1) weights.pop_back();
    if (weights.size() < 2 || weights.size() > 64) return std::nullopt;
    const Rational half = exact::fraction(1, 2);
    Row corrected;
    for (const Entry& entry : weights) corrected.push_back(entry.plus(1));
    Row from_trapezoid = corrected;
    from_trapezoid[0] = from_trapezoid[0].plus(-half);
    const std::array<std::tuple<const Row*, Rational, std::string_view>, 5> ways{{
        {&corrected, 0, "corrections to weights of 1"},
        {&from_trapezoid, 0, "corrections to the trapezoid rule"},
        {&weights, 1, "from the node after the boundary"},
        {&weights, half, "at the midpoints"},
        {&corrected, half, "corrections to the midpoint rule"},
    }};
    std::optional<Draft> faulty;
    for (const auto& [row, first_node, how] : ways) {
        Draft draft = rule_of(*row, first_node, 1, noise);
        draft.how[Field::weights] = how;
        if (draft.fit.slopes.held >= std::min(length(weights), 3)) return draft;
        if (draft.order && !faulty) faulty = std::move(draft);
    }
    return faulty;
}

}  // namespace byparts::audit
