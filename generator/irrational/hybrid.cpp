#include "byparts/generator/irrational/hybrid.hpp"

#include <cmath>

#include "byparts/core/fail.hpp"
#include "byparts/core/floating.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {
namespace {

/// p_(k+1) = (t - alpha_k) p_k - beta_k p_(k-1), for the monic orthogonal polynomials.
struct Recurrence {
    std::vector<Ball> alpha;
    std::vector<Ball> beta;

    /// By Chebyshev's algorithm. Empty unless the moments are those of a positive measure.
    static std::optional<Recurrence> of(std::vector<Ball> moments) {
        Recurrence r;
        const int count = (length(moments) + 1) / 2;
        moments.resize(2 * static_cast<std::size_t>(count));
        std::vector<Ball> before(moments.size());
        for (int k = 0; k < count; ++k) {
            r.beta.push_back((k == 0 ? moments[0] : moments[k] / before[k - 1]).midpoint());
            if (r.beta.back().centre() <= 0) return std::nullopt;
            r.alpha.push_back(
                (moments[k + 1] / moments[k] - (k == 0 ? Ball() : before[k] / before[k - 1])).midpoint());
            for (int l = k + 1; l + 1 < 2 * count - k; ++l)
                before[l] = (moments[l + 1] - r.alpha[k] * moments[l] - r.beta[k] * before[l]).midpoint();
            moments.swap(before);
        }
        return r;
    }

    struct Values {
        Ball last{1};
        Ball previous;
        Ball slope;    ///< Of the last.
        Ball squares;  ///< Of the normalised ones before it. At a node, its inverse is the weight.
    };

    [[nodiscard]] Values at(const Ball& t) const {
        Values v;
        Ball previous_slope;
        Ball norm(1);
        for (int k = 0; k < length(alpha); ++k) {
            norm = norm * beta[k];
            v.squares = v.squares + v.last * v.last / norm;
            previous_slope = std::exchange(
                v.slope, (v.last + (t - alpha[k]) * v.slope - beta[k] * previous_slope).midpoint());
            v.previous = std::exchange(v.last, ((t - alpha[k]) * v.last - beta[k] * v.previous).midpoint());
        }
        return v;
    }

    [[nodiscard]] std::vector<Ball> roots() const {
        const int n = length(alpha);
        MatrixXd jacobi = MatrixXd::Zero(n, n);
        for (int k = 0; k < n; ++k) {
            jacobi(k, k) = to_double(alpha[k].centre());
            if (k > 0) jacobi(k, k - 1) = jacobi(k - 1, k) = std::sqrt(to_double(beta[k].centre()));
        }
        std::vector<Ball> all;
        for (const double rough : eigenvalues(jacobi)) {
            Ball& t = all.emplace_back(Rational(rough));
            for (int bits = 16; bits < WorkingPrecision::bits(); bits *= 2) {
                const Values v = at(t);
                t = (t - v.last / v.slope).midpoint();
            }
        }
        return all;
    }
};

/// Gauss's or Radau's rule for x^(first + m step) with m < size, which are polynomials in t = x^step.
std::optional<BallRule> polynomial_rule(const Rational& first, const Rational& step, int size, int a) {
    std::vector<Ball> moments;
    for (int m = 0; m < size; ++m) moments.push_back(-1 * hurwitz_zeta(-first - m * step, Ball(a)));
    auto r = Recurrence::of(std::move(moments));
    if (!r) return std::nullopt;
    if (size % 2 == 1) {
        const Recurrence::Values v = r->at(Ball(a - 1));
        r->alpha.back() = (r->alpha.back() + v.last / v.previous).midpoint();
        if (!r->alpha.back().is_finite()) return std::nullopt;
    }
    BallRule rule{{}, {}, a};
    for (const Ball& t : r->roots()) {
        if (t.centre() < power(2, -100)) return std::nullopt;
        const Ball& x = rule.nodes.emplace_back(raised(t, 1 / step).midpoint());
        rule.weights.push_back((raised(x, -first) / r->at(t).squares).midpoint());
    }
    const Rational room = a - rule.nodes.back().centre();
    return room > (size % 2 == 1 ? fraction(999, 1'000) : 0) ? std::optional(rule) : std::nullopt;
}

/// In the logarithms of nodes and weights, which keeps them positive. Empty unless it converges at once.
std::optional<BallRule> newton(const ChebyshevSystem& system, BallRule rule, int bits) {
    const WorkingPrecision precision(bits + system.lost_bits());
    const std::vector<Ball> moments = system.moments(rule.first_plain);
    const int count = length(rule.nodes);
    double before = 0;
    for (int steps = 0; steps < 20; ++steps) {
        BallMatrix slopes(system.size(), std::vector<Ball>(system.size()));
        BallMatrix residuals;
        for (const Ball& moment : moments) residuals.push_back({moment});
        for (int v = 0; v < count; ++v) {
            const auto values = system.at(rule.nodes[v]);
            for (int k = 0; k < system.size(); ++k) {
                slopes[k][v] = rule.weights[v] * values[k].first;
                slopes[k][count + v] = rule.weights[v] * values[k].second;
                residuals[k][0] = residuals[k][0] - slopes[k][v];
            }
        }
        const auto changes = approximate_solution(slopes, residuals);
        if (!changes) break;
        double size = -1e9;
        for (const std::vector<Ball>& change : *changes)
            size = std::max(size, change[0].is_finite() ? change[0].magnitude() : 0);
        if (size >= std::exchange(before, size)) break;
        for (int v = 0; v < count; ++v) {
            rule.weights[v] = (rule.weights[v] * exponential((*changes)[v][0])).midpoint();
            rule.nodes[v] = (rule.nodes[v] * exponential((*changes)[count + v][0])).midpoint();
        }
        if (-size > bits)
            return rule.nodes.back().centre() < rule.first_plain ? std::optional(rule) : std::nullopt;
    }
    return std::nullopt;
}

/// From the exponent at which the system is polynomial to its own. The later nodes stay close to whole
/// numbers on the way, which Newton's method needs: its basin is exponentially narrow there.
std::optional<BallRule> singular_rule(const ChebyshevSystem& system, int a) {
    const Rational goal = system.singularity.value();
    Rational reached = system.two_sided ? 1 : fraction(-1, 2);
    auto rule = system.two_sided ? polynomial_rule(0, 1, system.size(), a)
                                 : polynomial_rule(reached, fraction(1, 2), system.size(), a);
    for (double step = 0.13; rule && reached != goal;) {
        report_progress(
            fmt::format("with the first plain node at {}, the exponent is {:.3f}", a, to_double(reached)));
        const Rational next =
            std::clamp(goal, Rational(reached - Rational(step)), Rational(reached + Rational(step)));
        auto moved = newton({system.order, next, system.two_sided}, *rule, 24);
        step = to_double(abs(next - reached)) * (moved ? 1.4 : 0.4);
        if (moved) reached = next;
        if (moved || step < 1e-3 * to_double(std::min(Rational(1 + reached), Rational(1))))
            rule = std::move(moved);
    }
    return rule;
}

}  // namespace

std::optional<BallRule> hybrid_rule(const ChebyshevSystem& system, int bits) {
    const WorkingPrecision precision((system.singularity ? 64 : bits) + system.lost_bits());
    const int most = system.size() + 2 + static_cast<int>(to_double(system.singularity.value_or(0)));
    for (int a = 1; a <= most; ++a) {
        report_progress(fmt::format("trying the first plain node at {}", a));
        const auto rule =
            system.singularity ? singular_rule(system, a) : polynomial_rule(0, 1, system.size(), a);
        if (rule) return system.singularity ? newton(system, *rule, bits) : rule;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
