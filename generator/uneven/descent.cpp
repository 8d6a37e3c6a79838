#include "byparts/generator/uneven/descent.hpp"

#include <numeric>

#include "byparts/core/progress.hpp"

namespace byparts::exact::uneven {
namespace {

constexpr double least_weight = 0.05;
constexpr double least_first_gap = 0.1;
constexpr double least_gap = 0.35;
// Wide gaps lower the error, since a closure needs fewer nodes than the stencil; but a solver's data must be
// resolved there too.
constexpr double largest_gap = 2.5;
// At 0 the mean is geometric, and the search gives up short waves to cancel the error at one long wave.
constexpr double mean_power = 0.8;
constexpr double round_off = 1e-15;
constexpr Eigen::Index most_modes = 8;  // of one inequality, that its barrier sees

/// The matrices that must be positive definite.
std::vector<MatrixXd> slacks(const Closure& closure, double radius) {
    constexpr int measuring_grid = 201;
    constexpr int decay_rows = 24;  // a mode of the boundary has died out by then
    const int size = closure.width() + decay_rows;
    const VectorXd weights = closure.weights.cast<double>();
    VectorXd scales = VectorXd::Ones(size);
    scales.head(weights.size()) = weights.cwiseMax(least_weight / 2).cwiseSqrt().cwiseInverse();
    const auto spacing = [&](int nodes) { return static_cast<double>(closure.span(nodes)) / (nodes - 1); };
    const double bound = radius / std::max(spacing(measuring_grid), spacing(shortest_grid));
    const MatrixXd scaled = scales.asDiagonal() * closure.rows(-1, size).leftCols(size).cast<double>() *
                            (scales / bound).asDiagonal();
    std::vector<MatrixXd> all{MatrixXd::Identity(size, size) - gram(scaled)};
    const auto add_positive = [&](double x) {
        all.emplace_back(MatrixXd::Constant(1, 1, std::min(4 * x, 1.0)));
    };
    for (const double weight : weights) add_positive(weight - least_weight);
    for (int i = 0; i < closure.gaps.size(); ++i) {
        const auto gap = static_cast<double>(closure.gaps(i));
        add_positive(gap - (i == 0 ? least_first_gap : least_gap));
        add_positive(largest_gap - gap);
    }
    if (closure.damping.size() > 0) all.emplace_back(closure.damping.cast<double>());
    return all;
}

/// -weight log s, continued as a parabola from a small s down.
struct Barrier {
    double weight;

    [[nodiscard]] double knee() const { return weight / 50; }
    [[nodiscard]] double value(double s) const {
        const double past = std::min(s / knee() - 1, 0.0);
        return weight * (past * (past / 2 - 1) - std::log(std::max(s, knee())));
    }
    [[nodiscard]] double slope(double s) const {
        return s > knee() ? -weight / s : weight * (s / knee() - 2) / knee();
    }
    [[nodiscard]] double curvature(double s, double t) const {
        return std::abs(s - t) > 1e-3 * knee() ? (slope(s) - slope(t)) / (s - t)
                                               : weight / std::pow(std::max(s, knee()), 2);
    }
};

struct Trial {
    Trial(Closure closure, const Goal& goal)
        : ends(std::move(closure)), matrices(slacks(ends.closure, goal.radius)) {
        for (const Wave& wave : goal.waves)
            shares.push_back(std::pow(
                (waves.emplace_back(ends, wave).error().norm() + round_off) / wave.usual_error, mean_power));
        const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
        for (double& share : shares) share /= total;
        cost = std::log(total / length(shares)) / mean_power;
        for (const MatrixXd& matrix : matrices) {
            if (!matrix.allFinite()) cost = std::nan("");
            if (std::isnan(cost)) break;
            for (const double slack : eigenvalues(matrix).head(std::min(most_modes, matrix.rows())).eval())
                cost += Barrier{goal.barrier}.value(slack);
        }
        if (std::isnan(cost)) cost = std::numeric_limits<double>::infinity();
    }

    Ends ends;
    std::vector<MatrixXd> matrices;
    std::vector<Advected> waves;
    std::vector<double> shares;  ///< Of each wave in the cost.
    double cost = 0;
};

/// The barrier of one matrix to second order, as a sum of squares of its entries on its lowest modes.
class BarrierSquares {
  public:
    BarrierSquares(const MatrixXd& matrix, Barrier barrier)
        : barrier_(barrier),
          slacks_(eigenvalues(matrix, &modes_).head(std::min(most_modes, matrix.rows()))) {}

    [[nodiscard]] Eigen::Index size() const { return slacks_.size() * (slacks_.size() + 1) / 2; }

    [[nodiscard]] VectorXd slope(const MatrixXd& change) const {
        const MatrixXd low = modes_.leftCols(slacks_.size());
        return weighted(times(low.transpose(), times(change, low)));
    }

    /// The other modes are eliminated, which keeps the residuals true to the eigenvalues over a long step.
    [[nodiscard]] VectorXd residuals(const MatrixXd& matrix) const {
        const Eigen::Index low = slacks_.size();
        const Eigen::Index high = matrix.rows() - low;
        const MatrixXd turned = times(modes_.transpose(), times(matrix, modes_));
        MatrixXd reduced = turned.topLeftCorner(low, low);
        for (int i = 0; i < low; ++i)
            reduced(i, i) +=
                barrier_.slope(slacks_(i)) / barrier_.curvature(slacks_(i), slacks_(i)) - slacks_(i);
        const MatrixXd shifted =
            turned.bottomRightCorner(high, high) - std::min(slacks_(0), 0.0) * MatrixXd::Identity(high, high);
        if (const auto lower = high > 0 ? cholesky(shifted) : std::nullopt)
            reduced -= gram(solve_lower(*lower, turned.bottomLeftCorner(high, low)));
        return weighted(reduced);
    }

  private:
    [[nodiscard]] VectorXd weighted(const MatrixXd& a) const {
        VectorXd all(size());
        for (int i = 0, next = 0; i < a.rows(); ++i) {
            for (int j = 0; j <= i; ++j)
                all(next++) =
                    a(i, j) * std::sqrt((i == j ? 1 : 2) * barrier_.curvature(slacks_(i), slacks_(j)));
        }
        return all;
    }

    Barrier barrier_;
    MatrixXd modes_;
    VectorXd slacks_;
};

/// Near a point the cost is half a sum of squares, but for a constant.
class LocalModel {
  public:
    LocalModel(const Trial& centre, const Goal& goal)
        : goal_(goal), chart_(centre.ends.closure, goal.held_gaps) {
        for (int k = 0; k < length(centre.waves); ++k)
            scales_.push_back(std::sqrt(centre.shares[k]) / (centre.waves[k].error().norm() + round_off));
        for (const MatrixXd& matrix : centre.matrices) barriers_.emplace_back(matrix, Barrier{goal.barrier});
        residuals_ = residuals(centre);
        entries_ = centre.ends.closure.entries();
        differentiate(centre);
        factor_ = gram_factor(jacobian_);
        metric_ = gram_factor(tangents_);
    }

    /// The valley is narrow and curved, so the step is corrected towards what the model promised.
    /// `forced` prescribes its first coordinate.
    [[nodiscard]] Trial step(double damping, std::optional<double> forced = {}) const {
        constexpr int most_corrections = 4;
        const VectorXd hold = (forced ? 1e11 : 0) * VectorXd::Unit(chart_.size(), 0);
        MatrixXd stacked(2 * chart_.size() + 1, chart_.size());
        stacked << hold.transpose(), factor_.transpose(), std::sqrt(damping) * metric_.transpose();
        const MatrixXd lower = gram_factor(stacked);
        VectorXd point =
            solve_cholesky(lower, forced.value_or(0) * hold(0) * hold - jacobian_.transpose() * residuals_);
        const VectorXd promised = residuals_ + jacobian_ * point;
        const VectorXd promised_entries = entries_ + tangents_ * point;
        Trial best(chart_.at(point), goal_);
        for (int k = 0; k < most_corrections && std::isfinite(best.cost); ++k) {
            point -= solve_cholesky(lower, jacobian_.transpose() * (residuals(best) - promised) +
                                               damping * tangents_.transpose() *
                                                   (best.ends.closure.entries() - promised_entries));
            Trial corrected(chart_.at(point), goal_);
            const double gain = best.cost - corrected.cost;
            if (gain > 0) best = std::move(corrected);
            if (!(gain > 0.05 * (residuals_.squaredNorm() - promised.squaredNorm()))) break;
        }
        return best;
    }

  private:
    [[nodiscard]] VectorXd residuals(const Trial& trial) const {
        std::vector<double> all;
        const auto append = [&](const VectorXd& part) { all.insert(all.end(), part.begin(), part.end()); };
        for (int k = 0; k < length(scales_); ++k) append(scales_[k] * trial.waves[k].error());
        for (int k = 0; k < length(barriers_); ++k) append(barriers_[k].residuals(trial.matrices[k]));
        return Eigen::Map<VectorXd>(all.data(), length(all));
    }

    /// By differences: central in the gaps, and one-sided where all is nearly linear.
    void differentiate(const Trial& centre) {
        constexpr double step = 1e-6;
        const int size = chart_.size();
        const int gaps = chart_.gap_count();
        std::vector<Ends> nearby;
        for (int k = 0; k < size + gaps; ++k)
            nearby.emplace_back(chart_.at((k < size ? step : -step) * VectorXd::Unit(size, k % size)));
        nearby.push_back(centre.ends);
        MatrixXd values(residuals_.size(), length(nearby));
        MatrixXd entries(entries_.size(), length(nearby));
        Eigen::Index wave_rows = 0;
        for (int k = 0; k < length(scales_); ++k) {
            const MatrixXd changes = scales_[k] * centre.waves[k].changes(nearby);
            values.middleRows(wave_rows, changes.rows()) = changes;
            wave_rows += changes.rows();
        }
        for (int j = 0; j < length(nearby); ++j) {
            entries.col(j) = nearby[j].closure.entries();
            const std::vector<MatrixXd> matrices = slacks(nearby[j].closure, goal_.radius);
            Eigen::Index row = wave_rows;
            for (int k = 0; k < length(barriers_); row += barriers_[k++].size())
                values.col(j).segment(row, barriers_[k].size()) =
                    barriers_[k].slope(matrices[k] - centre.matrices[k]);
        }
        const auto slopes = [&](const MatrixXd& all) {
            MatrixXd result(all.rows(), size);
            for (int k = 0; k < size; ++k)
                result.col(k) = k < gaps ? (all.col(k) - all.col(size + k)) / (2 * step)
                                         : (all.col(k) - all.col(size + gaps)) / step;
            return result;
        };
        jacobian_ = slopes(values);
        tangents_ = slopes(entries);
    }

    const Goal& goal_;
    Chart chart_;
    std::vector<double> scales_;
    std::vector<BarrierSquares> barriers_;
    VectorXd residuals_;
    VectorXd entries_;
    MatrixXd jacobian_;
    MatrixXd tangents_;  ///< Of the entries. The damping acts on those, whatever the chart.
    MatrixXd factor_;
    MatrixXd metric_;
};

}  // namespace

double cost(const Closure& closure, const Goal& goal) { return Trial(closure, goal).cost; }

bool is_feasible(const Closure& closure, const Goal& goal) {
    const std::vector<MatrixXd> all = slacks(closure, goal.radius);
    return std::all_of(all.begin(), all.end(),
                       [](const MatrixXd& a) { return a.allFinite() && cholesky(a); });
}

Closure with_next_gap(const Closure& closure, const Goal& goal, Wide gap) {
    const Trial centre(closure, goal);
    const LocalModel model(centre, goal);
    std::optional<Trial> best;
    for (const double damping : {0.3, 10.0, 300.0}) {
        Trial trial = model.step(damping, gap - closure.gaps(goal.held_gaps));
        if (!best || trial.cost < best->cost) best = std::move(trial);
    }
    best->ends.closure.gaps(goal.held_gaps) = gap;
    return best->ends.closure;
}

Closure descend(Closure start, const Goal& goal, int most_steps, double worthwhile) {
    start.project();
    Trial current(std::move(start), goal);
    std::vector<double> history{current.cost};
    double damping = 10;
    const bool can_move = Chart(current.ends.closure, goal.held_gaps).size() > 0;
    while (can_move && length(history) <= most_steps && std::isfinite(current.cost)) {
        report_progress(goal.task);
        const LocalModel model(current, goal);
        Trial best = model.step(damping);
        const bool succeeded = best.cost < current.cost;
        for (int tries = 0; tries < (succeeded ? 3 : 14); ++tries) {
            const double other = succeeded ? damping / 4 : damping * 4;
            Trial trial = model.step(other);
            if (trial.cost >= best.cost && best.cost < current.cost) break;
            best = std::move(trial);
            damping = other;
        }
        if (!(best.cost < current.cost)) break;
        current = std::move(best);
        history.push_back(current.cost);

        if (length(history) > 5 && history[history.size() - 6] - current.cost < worthwhile) break;
    }

    return std::move(current.ends.closure);
}

}  // namespace byparts::exact::uneven
