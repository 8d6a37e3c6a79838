#include "byparts/generator/design/search.hpp"

#include "byparts/core/progress.hpp"
#include "byparts/generator/design/wave_fit.hpp"

namespace byparts::exact {
namespace {

double lowest_eigenvalue(const std::vector<MatrixInequality>& inequalities, const VectorXd& y) {
    double least = 1;
    for (const MatrixInequality& inequality : inequalities)
        least = std::min(least, eigenvalues(inequality.value(y))(0));
    return least;
}

bool varies(const MatrixInequality& inequality) {
    return std::any_of(inequality.slopes.begin(), inequality.slopes.end(),
                       [](const MatrixXd& slope) { return slope.size() > 0; });
}

MatrixXd last_entry(const MatrixInequality& inequality) {
    const Eigen::Index size = inequality.constant.rows();
    return VectorXd::Unit(size, size - 1).asDiagonal();
}

/// The least t that makes a matrix semidefinite in its last entry.
double least_last_entry(const MatrixXd& a) {
    const Eigen::Index last = a.rows() - 1;
    const auto lower = cholesky(a.topLeftCorner(last, last));
    return lower ? solve_lower(*lower, a.col(last).head(last)).squaredNorm()
                 : std::numeric_limits<double>::infinity();
}

/// Moves the point to lower t in wish + t slope > 0, from `start` until it is `enough` or nearly the least.
/// Then the wish becomes an inequality, at `granted(t)`.
template <class Granted>
void grant(MatrixInequality wish, const MatrixXd& slope, double start, double enough, const Granted& granted,
           std::vector<MatrixInequality>& inequalities, VectorXd& point) {
    const Eigen::Index count = point.size();
    VectorXd y(count + 1);
    y << point, start;
    if (start > enough) {
        SemidefiniteProgram program{VectorXd::Unit(count + 1, count), inequalities};
        program.inequalities.emplace_back(wish).slopes.push_back(slope);
        y = minimise(program, y, std::abs(start - enough), [&](double value, double bound) {
            return value < enough || value - bound < 0.03 * std::abs(value);
        });
    }
    point = y.head(count);
    wish.constant += granted(y(count)) * slope;
    inequalities.push_back(std::move(wish));
}

double total_error(const std::vector<MatrixInequality>& errors, const VectorXd& point) {
    double total = 0;
    for (const MatrixInequality& error : errors) total += least_last_entry(error.value(point));
    return total;
}

/// One more unknown bounds each square.
VectorXd lower_errors(const std::vector<MatrixInequality>& errors, std::vector<MatrixInequality> inequalities,
                      const VectorXd& start) {
    constexpr double negligible = 1e-10;
    constexpr double ridge = 1e-6;  // keeps the parameters that no error sees where they are
    const Eigen::Index count = start.size();
    const double total = total_error(errors, start);
    VectorXd y = VectorXd::Constant(count + length(errors), 2 * total + negligible);
    y.head(count) = start;
    for (int k = 0; k < length(errors); ++k) {
        MatrixInequality& bound = inequalities.emplace_back(errors[k]);
        bound.slopes.resize(count + k);
        bound.slopes.push_back(last_entry(bound));
    }
    SemidefiniteProgram program{VectorXd::Ones(y.size()), std::move(inequalities), -ridge * start,
                                ridge * MatrixXd::Identity(count, y.size())};
    program.cost.head(count).setZero();
    return minimise(
               program, y, total,
               [](double value, double bound) { return value < negligible || value - bound < 2e-3 * value; })
        .head(count);
}

}  // namespace

DesignSearch::DesignSearch(FamilyModel model) : model_(std::move(model)), always_{model_.weights()} {
    for (const MatrixOf& matrix : model_.design().definite) always_.push_back(model_.inequality(matrix));
    std::erase_if(always_,
                  [](const MatrixInequality& inequality) { return inequality.constant.size() == 0; });
}

std::optional<DesignSearch::Inside> DesignSearch::well_inside(std::optional<double> rho, bool comfort) const {
    constexpr double least_margin = 1e-9;
    Inside inside{always_, VectorXd::Zero(model_.parameter_count())};
    if (rho) {
        auto bound = model_.norm_below(*rho);
        if (!bound) return std::nullopt;
        std::move(bound->begin(), bound->end(), std::back_inserter(inside.inequalities));
    }
    // On uneven nodes both are small by design.
    const double scale = model_.members().front().grid()->point(1);
    if (comfort && varies(always_.front()))
        inside.inequalities.front().constant.diagonal().array() -= 0.15 * std::min(scale, 1.0);
    if (comfort && model_.design().borrowing) {
        MatrixInequality& penalty =
            inside.inequalities.emplace_back(model_.inequality(model_.design().borrowing));
        penalty.constant += 10 / std::min(scale, 1.0) * last_entry(penalty);
    }
    const int count = model_.parameter_count();
    inside.margin = lowest_eigenvalue(inside.inequalities, inside.point);
    if (count > 0 && inside.margin < 0.1) {
        SemidefiniteProgram program{VectorXd::Unit(count + 1, count), inside.inequalities};
        for (MatrixInequality& inequality : program.inequalities)
            inequality.slopes.emplace_back(
                MatrixXd::Identity(inequality.constant.rows(), inequality.constant.rows()));
        const double shift = 1 + 2 * std::abs(inside.margin);
        const VectorXd y = minimise(program, shift * program.cost, shift, [](double value, double bound) {
            return bound > -least_margin || value < 0.7 * bound;
        });
        inside.point = y.head(count);
        inside.margin = -y(count);
    }
    return inside.margin > least_margin ? std::optional(std::move(inside)) : std::nullopt;
}

std::optional<double> DesignSearch::least_radius(double factor) const {
    double low = model_.interior_norm();
    double high = 2 * low;
    for (double growth = 2; !reaches(high); growth *= growth) {
        if (high > 1e5) return std::nullopt;
        low = std::exchange(high, high * growth);
    }
    while (high > factor * low) {
        const double middle = std::sqrt(low * high);
        (reaches(middle) ? high : low) = middle;
    }
    return high;
}

std::optional<RationalVector> DesignSearch::best(std::optional<double> rho, bool error_first) const {
    const auto inside = well_inside(rho);
    if (!inside || model_.parameter_count() == 0)
        return inside ? std::optional(RationalVector()) : std::nullopt;
    // The optimum lies on the inequalities, and rounding needs room.
    const double margin = std::min(1e-6, inside->margin / 1000);
    std::vector<MatrixInequality> tighter = inside->inequalities;
    for (MatrixInequality& inequality : tighter) inequality.constant.diagonal().array() -= margin;
    VectorXd point = inside->point;

    // The errors barely see a node whose weight is tiny, nor a penalty that shortens the time step.
    const MatrixInequality& weights = always_.front();
    if (varies(weights)) {
        grant(
            weights, MatrixXd::Identity(weights.constant.rows(), weights.constant.rows()),
            -0.9 * weights.value(point).diagonal().minCoeff(), -0.17,
            [](double t) { return std::max(0.6 * t, -0.1); }, tighter, point);
    }

    report_progress("minimising the error");
    const std::vector<MatrixInequality> errors = model_.errors();
    const std::optional<WaveFit> wave =
        model_.design().fits_waves ? std::optional(WaveFit(model_)) : std::nullopt;
    const auto size = [&](const VectorXd& y) {
        return wave ? wave->size(y) : std::sqrt(total_error(errors, y));
    };
    const auto lowest_at = [&](double penalty_size) {
        std::vector<MatrixInequality> all = tighter;
        VectorXd y = point;
        if (model_.design().borrowing) {
            const MatrixInequality penalty = model_.inequality(model_.design().borrowing);
            grant(
                penalty, last_entry(penalty), 1.1 * least_last_entry(penalty.value(y)), 0.8 * penalty_size,
                [&](double t) { return std::max(1.1 * t, 0.98 * penalty_size); }, all, y);
        }
        return wave ? wave->lowered(all, y) : lower_errors(errors, all, y);
    };
    // Borrowing gives way only where it costs a tenth of the accuracy.
    VectorXd lowest = lowest_at(5);
    for (const double penalty_size : {20, 80}) {
        const VectorXd other = model_.design().borrowing && error_first ? lowest_at(penalty_size) : lowest;
        if (size(other) > 0.9 * size(lowest)) break;
        lowest = other;
    }
    point = lowest;

    report_progress("rounding the parameters");
    const double reached = size(point);
    double window = 1e-2;
    for (int attempt = 0; attempt < 20; ++attempt, window /= 4) {
        const auto [parameters, near] = model_.rounded(point, window);
        if (lowest_eigenvalue(inside->inequalities, near) > margin / 10 && size(near) <= 1.002 * reached)
            return parameters;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
