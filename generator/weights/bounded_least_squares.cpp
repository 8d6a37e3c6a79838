#include "byparts/generator/weights/bounded_least_squares.hpp"

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/generator/weights/exchange.hpp"
#include "byparts/generator/weights/orthogonal_polynomials.hpp"

namespace byparts::exact {
namespace {

/// The conditions as rows c = right_side, with orthonormal rows. They are exact until this last rounding.
struct OrthonormalSystem {
    MatrixXd rows;
    VectorXd right_side;
};

OrthonormalSystem orthonormalised(const MomentSystem& system) {
    OrthonormalSystem result{MatrixXd(system.moments.size(), system.nodes.size()),
                             VectorXd(system.moments.size())};
    int k = 0;
    for_each_orthogonal_polynomial(
        system, std::vector(system.nodes.size(), true), [&](const OrthogonalPolynomial& p) {
            constexpr unsigned spare_bits = 64;
            const Integer size = sqrt(p.square_sum << (2 * spare_bits));
            for (int v = 0; v < length(p.values); ++v) {
                result.rows(k, v) = std::ldexp(mpz_get_d(raw((p.values[v] << (3 * spare_bits)) / size)),
                                               -2 * static_cast<int>(spare_bits));
            }
            result.right_side(k++) = to_double(p.moment * fraction(Integer(1) << spare_bits, size));
        });
    return result;
}

struct Estimate {
    VectorXd slack;       ///< c - low
    VectorXd multiplier;  ///< of the bound
};

/// A primal-dual path-following method.
Estimate estimate_optimum(const OrthonormalSystem& system, double low) {
    const MatrixXd& rows = system.rows;
    Eigen::ArrayXd slack = Eigen::ArrayXd::Ones(rows.cols());
    Eigen::ArrayXd multiplier = slack;
    VectorXd prices = VectorXd::Zero(rows.rows());
    for (int iteration = 0; iteration < 300; ++iteration) {
        const VectorXd shortfall = system.right_side - rows * (slack + low).matrix();
        const double gap = (slack * multiplier).mean();
        if (gap < 1e-17 && shortfall.norm() < 1e-11) break;
        const Eigen::ArrayXd centring = 0.2 * gap / slack;
        const Eigen::ArrayXd pull = (rows.transpose() * prices).array() - (slack + low) + centring;
        const Eigen::ArrayXd mobility = slack / (slack + multiplier);
        const MatrixXd factor = gram_factor(mobility.sqrt().matrix().asDiagonal() * rows.transpose());
        const VectorXd price_step = solve_cholesky(factor, shortfall - rows * (mobility * pull).matrix());
        const Eigen::ArrayXd slack_step = mobility * (pull + (rows.transpose() * price_step).array());
        const Eigen::ArrayXd multiplier_step = centring - multiplier - multiplier * slack_step / slack;
        if (!slack_step.allFinite() || !multiplier_step.allFinite()) break;
        const double size = 1 / std::max({1.0, (-slack_step / slack).maxCoeff() / 0.95,
                                          (-multiplier_step / multiplier).maxCoeff() / 0.95});
        slack += size * slack_step;
        multiplier += size * multiplier_step;
        prices += size * price_step;
    }
    return {slack, multiplier};
}

/// What is left for the nodes in `support` once the others have their values.
MomentSystem remainder(MomentSystem system, RationalVector values, const std::vector<bool>& support) {
    for (std::size_t v = 0; v < values.size(); ++v) {
        if (support[v]) values[v] = 0;
    }
    add_multiple(system.moments, -1, power_sums(values, system.nodes, length(system.moments)));
    return system;
}

/// The optimum is max(low, p) for a polynomial p (Karush, Kuhn and Tucker). This tests a guess of where p is
/// the larger, and corrects it a few times.
std::optional<RationalVector> exact_optimum(const MomentSystem& system, const Rational& low,
                                            std::vector<bool> support) {
    for (int attempt = 0; attempt < 6; ++attempt) {
        if (std::count(support.begin(), support.end(), true) < length(system.moments)) break;
        RationalVector p = least_squares_polynomial(
            remainder(system, RationalVector(support.size(), low), support), support);
        bool optimal = true;
        for (std::size_t v = 0; v < p.size(); ++v) {
            if (support[v] ? p[v] < low : p[v] > low) {
                support[v].flip();
                optimal = false;
            }
            p[v] = std::max(p[v], low);
        }
        if (optimal) return p;
    }
    return std::nullopt;
}

/// Rounds the estimate, and solves for the weights that can best absorb the rounding.
RationalVector restored(const MomentSystem& system, const Rational& low, const MatrixXd& rows,
                        const VectorXd& slack) {
    constexpr int places = 10;
    RationalVector values = to_rationals(slack);
    for (Rational& value : values) value = low + round_to_places(value, places);
    const std::vector<int> basis = dominant_columns(rows * slack.cwiseMin(1).asDiagonal());
    std::vector<bool> support(values.size());
    for (const int v : basis) support[v] = true;
    MomentSystem square{{}, remainder(system, values, support).moments};
    for (const int v : basis) square.nodes.push_back(system.nodes[v]);
    const RationalVector solved = interpolatory_weights(square);
    for (std::size_t k = 0; k < basis.size(); ++k) values[basis[k]] = solved[k];
    return values;
}

/// Moves towards the max-min solution, if need be, until the bound holds.
RationalVector lifted(const MomentSystem& system, const Rational& low, RationalVector values) {
    if (*std::min_element(values.begin(), values.end()) >= low) return values;
    RationalVector step = max_min_solution(system);
    add_multiple(step, -1, values);
    Rational share;
    for (std::size_t v = 0; v < values.size(); ++v) {
        if (values[v] < low) share = std::max(share, (low - values[v]) / step[v]);
    }
    add_multiple(values, simplest_between(share, std::min<Rational>(2 * share, 1)), step);
    return values;
}

}  // namespace

Solution bounded_least_squares(const MomentSystem& system, const Rational& low) {
    constexpr int most_exact_moments = 40;
    const OrthonormalSystem orthonormal = orthonormalised(system);
    const Estimate estimate = estimate_optimum(orthonormal, to_double(low));
    if (length(system.moments) <= most_exact_moments) {
        std::vector<bool> support;
        for (int v = 0; v < length(system.nodes); ++v)
            support.push_back(estimate.slack(v) > estimate.multiplier(v));
        if (auto optimum = exact_optimum(system, low, support)) return {std::move(*optimum), false};
    }
    return {lifted(system, low, restored(system, low, orthonormal.rows, estimate.slack)), true};
}

}  // namespace byparts::exact
