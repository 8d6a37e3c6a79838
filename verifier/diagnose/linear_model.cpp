#include "byparts/verifier/diagnose/linear_model.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

LinearModel::Group make_group(const std::vector<Condition<Enclosure>>& list, std::vector<int> members,
                              int first_row) {
    std::map<int, int> column_of;
    for (const int member : members) {
        for (const auto& [variable, slope] : list[member].residual.slopes) column_of[variable] = 0;
    }
    std::vector<int> variables;
    for (auto& [variable, column] : column_of) {
        column = length(variables);
        variables.push_back(variable);
    }
    // Far below the cancellation among independent powers, which loses under 4 bits a degree.
    const Rational least_slack = power(2, -100 - 4 * length(members));
    RationalMatrix rows = zero_matrix(length(members), length(variables) + length(members));
    for (int k = 0; k < length(members); ++k) {
        const Enclosure& residual = list[members[k]].residual;
        Rational size = residual.slopes.empty() ? abs(residual.value) : 0;
        for (const auto& [variable, slope] : residual.slopes) {
            rows[k][column_of[variable]] = slope;
            size = std::max(size, abs(slope));
        }
        rows[k][length(variables) + k] = std::max(residual.remainder, least_slack * size);
    }
    const OrthogonalBasis basis(rows);
    return {std::move(members), std::move(variables), basis, to_eigen(basis.unit_vectors()), first_row};
}

RationalVector recombined(const LinearModel& model, const RationalVector& residuals) {
    RationalVector result;
    for (const LinearModel::Group& group : model.groups) {
        RationalVector own;
        for (const int condition : group.conditions) own.push_back(residuals[condition]);
        for (Rational& value : group.basis.convert_products(own)) result.push_back(std::move(value));
    }
    return result;
}

VectorXd in_units(RationalVector values, const Rational& unit) {
    for (Rational& value : values) value /= unit;
    return to_eigen(values);
}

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

}  // namespace

LinearModel::LinearModel(const std::vector<Condition<Enclosure>>& list, int variables)
    : condition_count(length(list)), variable_count(variables) {
    std::map<std::tuple<Law, Field, int, int>, std::vector<int>> members;
    RationalVector values;
    for (int k = 0; k < length(list); ++k) {
        const Enclosure& enclosure = list[k].residual;
        values.push_back(enclosure.value);
        const bool trivial = enclosure.value == 0 && enclosure.slopes.empty();
        if (!list[k].implied && !trivial) members[group_key(list[k])].push_back(k);
    }
    for (auto& [key, conditions] : members) {
        groups.push_back(make_group(list, std::move(conditions), row_count));
        row_count += length(groups.back().conditions);
    }
    values = recombined(*this, values);
    for (const Rational& value : values) scale = std::max(scale, abs(value));
    residual = in_units(std::move(values), scale == 0 ? 1 : scale);
}

VectorXd LinearModel::convert(const RationalVector& residuals, const Rational& unit) const {
    return in_units(recombined(*this, residuals), unit);
}

RationalVector LinearModel::multipliers(const VectorXd& weights) const {
    RationalVector result(condition_count);
    for (const Group& group : groups) {
        const RationalVector own = group.basis.combination(
            to_rationals(VectorXd(weights.segment(group.first_row, group.slopes.rows()))));
        for (std::size_t k = 0; k < own.size(); ++k) result[group.conditions[k]] = own[k];
    }
    return result;
}

std::optional<NearestPoint> nearest_point(const LinearModel& model) {
    if (model.scale == 0) return NearestPoint{RationalVector(model.variable_count), 0, {}};
    if (model.row_count > most_dense_conditions) return std::nullopt;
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

}  // namespace byparts::exact
