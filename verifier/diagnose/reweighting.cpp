#include "byparts/verifier/diagnose/reweighting.hpp"

#include <Eigen/SparseCore>

namespace byparts::exact {
namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// A column for each variable, and then one for each slack.
Sparse sparse_slopes(const LinearModel& model) {
    std::vector<Eigen::Triplet<double>> entries;
    for (const LinearModel::Group& group : model.groups) {
        const int own = length(group.variables);
        for (int row = 0; row < group.slopes.rows(); ++row) {
            for (int column = 0; column < group.slopes.cols(); ++column) {
                const int variable = column < own ? group.variables[column]
                                                  : model.variable_count + group.first_row + column - own;
                entries.emplace_back(group.first_row + row, variable, group.slopes(row, column));
            }
        }
    }
    Sparse slopes(model.row_count, model.variable_count + model.row_count);
    slopes.setFromTriplets(entries.begin(), entries.end());
    return slopes;
}

/// The y for which z = W a^T y has the least z^T W^-1 z among the least-squares solutions of a z = b. These
/// are conjugate gradients on the normal equations; Eigen's give z alone, and y is the dual solution.
VectorXd least_norm_multipliers(const Sparse& a, const VectorXd& weights, const VectorXd& b) {
    constexpr int most_steps = 1'000;
    VectorXd y = VectorXd::Zero(b.size());
    VectorXd residual = b;
    VectorXd direction = y;
    VectorXd moved = VectorXd::Zero(a.cols());  // W a^T direction
    double before = 1;
    for (int step = 0; step < most_steps; ++step) {
        const VectorXd gradient = a.transpose() * residual;
        const double size = gradient.cwiseAbs2().dot(weights);
        if (!(size > 1e-20 * b.squaredNorm())) break;
        direction = residual + (size / before) * direction;
        moved = weights.cwiseProduct(gradient) + (size / before) * moved;
        const VectorXd image = a * moved;
        y += (size / image.squaredNorm()) * direction;
        residual -= (size / image.squaredNorm()) * image;
        before = size;
    }
    return y;
}

}  // namespace

Reweighted fit_by_reweighting(const LinearModel& model) {
    constexpr int rounds = 8;
    constexpr double least_share = 0.4;  // keeps the weights, and so the number of steps, moderate
    const Sparse a = sparse_slopes(model);
    const VectorXd b = -model.residual;
    Reweighted best{std::nullopt, b, 0};
    VectorXd weights = VectorXd::Ones(a.cols());
    for (int round = 0; round < rounds; ++round) {
        const VectorXd y = least_norm_multipliers(a, weights, b);
        const VectorXd step = weights.cwiseProduct(a.transpose() * y);
        const VectorXd left_over = b - a * step;
        for (const VectorXd& dual : {y, left_over}) {
            const double bound =
                b.dot(dual) / ((a.transpose() * dual).lpNorm<1>() + 1e-12 * (dual.lpNorm<1>() + b.norm()));
            if (bound > best.least) best = {best.step, dual, bound};
        }
        const double size = step.lpNorm<Eigen::Infinity>();
        if (!(left_over.norm() < 1e-3 * b.norm())) break;
        if (!best.step || size < best.step->lpNorm<Eigen::Infinity>()) best.step = step;
        weights.array() /= (step.array().abs() / size).max(least_share);
        weights /= weights.maxCoeff();
    }
    return best;
}

}  // namespace byparts::exact
