#include "byparts/generator/irrational/moment_problem.hpp"

#include <cmath>

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {
namespace {

/// Newton's method in the logarithms of the weights and of the gaps, which keeps both positive. With short
/// steps it follows the straight line from the moments of the start to those wanted. The moments of positive
/// rules are a convex set, so that line stays in it if the rule exists.
class GaussSearch {
  public:
    GaussSearch(const ChebyshevSystem& system, BallRule start)
        : system_(system), rule_(std::move(start)), free_(system.size() / 2) {}

    std::optional<BallRule> run(int bits) {
        const int most_steps = 150 + 4 * system_.size();
        int precision_used = 0;
        std::vector<Ball> moments;
        for (int step = 0, reached = 0; step < most_steps; ++step) {
            const WorkingPrecision precision(system_.lost_bits() +
                                             std::min(reached < 16 ? 32 : 4 * reached, bits + 32));
            if (std::exchange(precision_used, WorkingPrecision::bits()) != WorkingPrecision::bits())
                moments = system_.moments(rule_.first_plain);
            const auto changes = newton_step(moments);
            if (!changes) break;
            const double size = take(*changes);
            if (size > 40) break;
            if (-size > bits)
                return (rule_.nodes.back() - Ball(rule_.first_plain)).centre() < 0 ? std::optional(rule_)
                                                                                   : std::nullopt;
            reached = static_cast<int>(std::clamp(-size, 0.0, 1e6));
        }
        return std::nullopt;
    }

  private:
    /// In the logarithms of the weights, and then of the free nodes.
    [[nodiscard]] std::optional<BallMatrix> newton_step(const std::vector<Ball>& moments) const {
        const int count = length(rule_.weights);
        BallMatrix slopes(system_.size(), std::vector<Ball>(system_.size()));
        BallMatrix residuals;
        for (const Ball& moment : moments) residuals.push_back({moment});
        for (int v = 0; v < count; ++v) {
            const auto values = system_.at(rule_.nodes[v]);
            for (int k = 0; k < system_.size(); ++k) {
                slopes[k][v] = rule_.weights[v] * values[k].first;
                residuals[k][0] = residuals[k][0] - slopes[k][v];
                if (v < free_) slopes[k][count + v] = rule_.weights[v] * values[k].second;
            }
        }
        return approximate_solution(slopes, residuals);
    }

    /// Returns the binary logarithm of the whole step's size.
    double take(const BallMatrix& changes) {
        const int count = length(rule_.weights);
        std::vector<Ball> gaps;
        std::vector<Ball> relative;
        for (int v = 0; v < count; ++v) relative.push_back(changes[v][0]);
        Ball move_before;
        for (int v = 0; v < free_; ++v) {
            gaps.push_back(v == 0 ? rule_.nodes[0] : rule_.nodes[v] - rule_.nodes[v - 1]);
            const Ball move = rule_.nodes[v] * changes[count + v][0];
            relative.push_back((move - std::exchange(move_before, move)) / gaps.back());
        }
        double size = -1e9;
        for (const Ball& change : relative)
            size = std::max(size, change.is_finite() ? change.magnitude() : 1e9);
        if (size > 40) return size;
        const Rational share(std::min(1.0, std::exp2(-1.5 - std::max(size, -10.0))));
        for (int v = 0; v < count; ++v)
            rule_.weights[v] = (rule_.weights[v] * exponential(share * relative[v])).midpoint();
        for (int v = 0; v < free_; ++v)
            rule_.nodes[v] =
                ((v == 0 ? Ball() : rule_.nodes[v - 1]) + gaps[v] * exponential(share * relative[count + v]))
                    .midpoint();
        return size;
    }

    const ChebyshevSystem& system_;
    BallRule rule_;
    int free_;
};

/// The trapezoid rule after a map that starts like u^p, and ends with slope 1 at a.
BallRule graded_rule(int count, int a, double p, bool last_is_fixed) {
    const double end = count + 0.75;
    const auto map = [p](double u, double c) { return std::pow(std::pow(u, p) + std::pow(c, p), 1 / p) - c; };
    double low = 0;
    double high = 10.0 * count;
    while (high - low > 1e-6) (map(end, (low + high) / 2) > a ? low : high) = (low + high) / 2;
    BallRule rule{{}, {}, a};
    for (int v = 0; v < count; ++v) {
        rule.nodes.emplace_back(Rational(map(v + 0.75, low)));
        rule.weights.emplace_back(Rational(map(v + 1.25, low) - map(v + 0.25, low)));
    }
    if (last_is_fixed) {
        const Ball stretch = Ball(a - 1) / rule.nodes.back();
        for (Ball& node : rule.nodes) node = (node * stretch).midpoint();
        rule.nodes.back() = Ball(a - 1);
    }
    return rule;
}

}  // namespace

ChebyshevSystem::ChebyshevSystem(const RuleRequest& request) : exponent_(request.singularity.value_or(0)) {
    for (int k = 0; k + 1 < request.order; k += request.two_sided ? 2 : 1) {
        terms_.push_back({k, false});
        if (request.singularity) terms_.push_back({k, true});
    }
}

std::vector<Ball> ChebyshevSystem::moments(const Rational& a) const {
    std::vector<Ball> all;
    for (const auto& [k, is_singular] : terms_)
        all.push_back(is_singular && exponent_ == 0
                          ? hurwitz_zeta_slope(-k, Ball(a))
                          : -1 * hurwitz_zeta(is_singular ? -k - exponent_ : Rational(-k), Ball(a)));
    return all;
}

std::vector<std::pair<Ball, Ball>> ChebyshevSystem::at(const Ball& x) const {
    const Ball factor = exponent_ == 0 ? logarithm(x) : raised(x, exponent_);
    std::vector<std::pair<Ball, Ball>> values;
    Ball monomial(1);
    int degree = 0;
    for (const auto& [k, is_singular] : terms_) {
        for (; degree < k; ++degree) monomial = monomial * x;
        const Ball value = is_singular ? monomial * factor : monomial;
        const Ball slope = (is_singular ? k + exponent_ : Rational(k)) * value;
        values.emplace_back(value, is_singular && exponent_ == 0 ? slope + monomial : slope);
    }
    return values;
}

std::optional<BallRule> hybrid_rule(const ChebyshevSystem& system, bool is_singular, int bits) {
    const int count = (system.size() + 1) / 2;
    const bool last_is_fixed = system.size() % 2 == 1;
    const auto rule_at = [&](int a) {
        report_progress(fmt::format("trying {} nodes in place of {}", count, a));
        return GaussSearch(system, graded_rule(count, a, is_singular ? 3.5 : 2, last_is_fixed)).run(32);
    };
    const int least = last_is_fixed ? 2 : 1;
    const int guess = std::max(static_cast<int>(std::ceil((is_singular ? 0.6 : 0.83) * count)), least);
    std::optional<BallRule> rule;
    for (int a = guess; !rule && a <= 2 * count + 2; ++a) rule = rule_at(a);
    for (int a = guess - 1; rule && rule->first_plain == a + 1 && a >= least; --a) {
        if (auto shorter = rule_at(a)) rule = std::move(shorter);
    }
    report_progress("refining the digits");
    return rule ? GaussSearch(system, *rule).run(bits) : std::nullopt;
}

}  // namespace byparts::exact
