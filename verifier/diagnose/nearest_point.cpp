#include "byparts/verifier/diagnose/nearest_point.hpp"

#include "byparts/verifier/diagnose/reweighting.hpp"

namespace byparts::exact {
namespace {

/// The transposed model: a row for each variable and each slack that matters, a column for each condition.
MatrixXd stacked_slopes(const LinearModel& model) {
    constexpr double least_slack = 1e-11;  // keeps the columns independent in double precision
    MatrixXd stacked = MatrixXd::Zero(model.variable_count + 2 * model.row_count, model.row_count);
    int next = model.variable_count;
    for (const LinearModel::Group& group : model.groups) {
        for (int column = 0; column < group.slopes.cols(); ++column) {
            const bool slack = column >= length(group.variables);
            if (slack && group.slopes.col(column).norm() < least_slack) continue;
            stacked.row(slack ? next++ : group.variables[column])
                .segment(group.first_row, group.slopes.rows()) = group.slopes.col(column).transpose();
        }
    }
    stacked.middleRows(next, model.row_count).diagonal().setConstant(least_slack);
    return stacked.topRows(next + model.row_count);
}

struct Reach {
    VectorXd z;
    double lambda = 0;
    VectorXd dual;
};

/// The largest lambda with w^T z = lambda b and |z| <= 1, by Newton's method on a logarithmic barrier.
/// w has orthonormal columns. Any y bounds lambda by |w y|_1 / (b . y). `done` sees both bounds.
Reach furthest_reach(const MatrixXd& w, const VectorXd& b, const std::function<bool(double, double)>& done) {
    Reach reach{VectorXd::Zero(w.rows()), 0, b};
    double upper = times(w, b).lpNorm<1>();
    double pull = 4 * static_cast<double>(w.rows()) / upper;
    for (int iteration = 0; iteration < 150 && !done(reach.lambda, upper); ++iteration) {
        const Eigen::ArrayXd room = 1 - reach.z.array().square();
        const Eigen::ArrayXd gradient = -2 * reach.z.array() / room;
        const Eigen::ArrayXd inverse_hessian = room.square() / (2 * (2 - room));
        const auto lower = shifted_cholesky(gram(inverse_hessian.sqrt().matrix().asDiagonal() * w));
        if (!lower) break;
        const VectorXd drift =
            times(w.transpose(), reach.z + (inverse_hessian * gradient).matrix()) - reach.lambda * b;
        const VectorXd along = solve_cholesky(*lower, b);
        const VectorXd across = solve_cholesky(*lower, drift);
        const double lambda_step = (pull + b.dot(across)) / b.dot(along);
        const VectorXd y = lambda_step * along - across;
        const VectorXd image = times(w, y);
        const Eigen::ArrayXd step = inverse_hessian * (gradient + image.array());
        if (!step.allFinite()) break;
        if (const double bound = image.lpNorm<1>() / b.dot(y); bound > 0 && bound < upper) {
            upper = bound;
            reach.dual = y;
        }
        const double to_wall =
            ((step.sign() - reach.z.array()).abs() / (step.abs() + 1e-300) + (step == 0).cast<double>())
                .minCoeff();
        const double part = std::min(1.0, 0.8 * to_wall);
        reach.z += part * step.matrix();
        reach.lambda += part * lambda_step;
        if (part > 0.9) pull *= 4;
    }
    return reach;
}

std::optional<NearestPoint> solve_densely(const LinearModel& model) {
    const MatrixXd stacked = stacked_slopes(model);
    const MatrixXd lower = gram_factor(stacked);
    const MatrixXd w = solve_lower(lower, stacked.transpose()).transpose();
    VectorXd b = solve_lower(lower, -model.residual);
    if (!w.allFinite() || !b.allFinite()) return std::nullopt;
    const Rational unit = model.scale * Rational(b.norm());  // the answer is unit / lambda
    b.normalize();

    // A large model is solved closely only if that decides on which side of the tolerance it falls.
    const double edge = to_double(unit);
    const Reach reach = furthest_reach(w, b, [&](double low, double high) {
        const bool clear = low > 2 * edge || high < edge / 2;
        return high - low <= (clear && model.row_count > 300 ? 0.5 : 1e-4) * low;
    });
    if (reach.lambda <= 0) return std::nullopt;
    VectorXd step = reach.z / reach.lambda;
    step += times(w, b - times(w.transpose(), step));
    NearestPoint nearest{to_rationals(VectorXd(step.head(model.variable_count))), 0,
                         model.multipliers(solve_lower_transposed(lower, reach.dual))};
    for (Rational& change : nearest.step) change *= unit;
    nearest.size = unit / Rational(reach.lambda);
    return nearest;
}

}  // namespace

std::optional<NearestPoint> nearest_point(const LinearModel& model) {
    // Dense algebra gives the optimum, at a cost that grows with the sixth power of the width.
    constexpr int quick_if_dense = 320;
    constexpr int most_dense = 1'500;
    if (model.scale == 0) return NearestPoint{RationalVector(model.variable_count), 0, {}};
    if (model.row_count <= quick_if_dense) return solve_densely(model);
    const Reweighted fit = fit_by_reweighting(model);
    const bool clear = fit.least * to_double(model.scale) > 1 ||
                       (fit.step && fit.step->lpNorm<Eigen::Infinity>() * to_double(model.scale) < 0.9);
    if (!clear && model.row_count <= most_dense) return solve_densely(model);
    if (!clear && !fit.step) return std::nullopt;
    NearestPoint nearest{
        fit.step ? to_rationals(VectorXd(fit.step->head(model.variable_count))) : RationalVector(),
        model.scale * Rational(fit.step ? fit.step->lpNorm<Eigen::Infinity>() : fit.least),
        model.multipliers(fit.dual)};
    for (Rational& change : nearest.step) change *= model.scale;
    return nearest;
}

}  // namespace byparts::exact
