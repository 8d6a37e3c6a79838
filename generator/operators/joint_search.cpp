#include "byparts/generator/operators/joint_search.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/operators/wave_error.hpp"

namespace byparts::exact {
namespace {

/// Below this the leading error no longer matters on any practical grid.
constexpr double negligible_error = 5e-4;

double least_eigenvalue(const std::vector<MatrixInequality>& inequalities, const VectorXd& y) {
    return std::min(eigenvalues(inequalities[0].value(y))(0), eigenvalues(inequalities[1].value(y))(0));
}

/// The errors barely see a node whose weight is tiny, so they would drive weights to 0, and the solution
/// there would be poor. This moves the point to larger weights, and adds an inequality that keeps it there.
void keep_weights_large(MatrixInequality norm, std::vector<MatrixInequality>& inequalities, VectorXd& point) {
    constexpr double ample = 0.15;
    const Eigen::Index count = point.size();
    if (const double least = eigenvalues(norm.value(point))(0); least < 1.5 * ample) {
        SemidefiniteProgram program{-VectorXd::Unit(count + 1, count), inequalities};
        program.inequalities.emplace_back(norm).slopes.emplace_back(
            -MatrixXd::Identity(norm.constant.rows(), norm.constant.rows()));
        VectorXd y(count + 1);
        y << point, least - ample;
        const auto done = [](double value, double bound) {
            return -value > 1.5 * ample || value < 0.9 * bound;
        };
        point = minimise(program, y, ample, done).head(count);
    }
    norm.constant.diagonal().array() -= std::min(ample, 0.7 * eigenvalues(norm.value(point))(0));
    inequalities.push_back(std::move(norm));
}

/// Gauss-Newton steps. Each solves a convex problem over the feasible set, so any part of a step is feasible
/// too.
VectorXd lower_wave_error(const WaveError& wave, const std::vector<MatrixInequality>& inequalities,
                          VectorXd point) {
    constexpr int most_steps = 8;
    for (int step = 1; step <= most_steps; ++step) {
        report_progress(fmt::format("minimising the error on a wave, step {}", step));
        const auto [errors, jacobian] = wave.linearised(point);
        // Short of the optimum the point stays well inside, where the next step starts best.
        const auto done = [](double value, double bound) { return value - bound < 0.05 * value; };
        const VectorXd aim =
            minimise({VectorXd::Zero(point.size()), inequalities, errors - jacobian * point, jacobian}, point,
                     0.1, done);
        const double before = wave.size(point);
        double best = before;
        const VectorXd start = point;
        for (const double share : {1.0, 0.9, 0.7, 0.5, 0.25, 0.1, 0.03}) {
            const VectorXd trial = start + share * (aim - start);
            if (const double size = wave.size(trial); size < best) {
                best = size;
                point = trial;
            }
        }
        if (!(best < 0.97 * before)) break;
    }
    return point;
}

}  // namespace

std::optional<JointSearch::Inside> JointSearch::well_inside(double rho) const {
    constexpr double least_margin = 1e-9;
    auto inequalities = model_.norm_below(rho);
    if (!inequalities) return std::nullopt;
    const Eigen::Index count = model_.chart().axes().cols();
    VectorXd y = VectorXd::Zero(count + 1);
    const double first_shift = 1 + 2 * std::abs(least_eigenvalue(*inequalities, y));
    y(count) = first_shift;
    for (MatrixInequality& half : *inequalities)
        half.slopes.emplace_back(MatrixXd::Identity(half.constant.rows(), half.constant.rows()));
    y = minimise({VectorXd::Unit(count + 1, count), std::move(*inequalities)}, y, first_shift,
                 [](double shift, double bound) { return bound > -least_margin || shift < 0.7 * bound; });
    if (!(y(count) < -least_margin)) return std::nullopt;
    return Inside{y.head(count), -y(count)};
}

std::optional<Rational> JointSearch::least_radius() const {
    double low = 1;
    double high = 3;
    for (; !reaches(high); high *= high) {
        if (high > 1e6) return std::nullopt;
        low = high;
    }
    while (high > 1.0001 * low) {
        report_progress(fmt::format("the least operator norm is between {:.5g} and {:.5g}", low, high));
        const double middle = std::sqrt(low * high);
        (reaches(middle) ? high : low) = middle;
    }
    return shortest_decimal(Rational(1.00006 * high), Rational(0.00005 * high));
}

VectorXd JointSearch::lower_leading_error(std::vector<MatrixInequality> inequalities,
                                          const VectorXd& start) const {
    constexpr double enough = negligible_error * negligible_error / 2;
    const Eigen::Index count = start.size();
    const double square = model_.squared_error(start);
    if (square <= enough) return start;
    // One more unknown bounds the square of the error.
    MatrixInequality& bound = inequalities.emplace_back(model_.error_below());
    const Eigen::Index last = bound.constant.rows() - 1;
    bound.slopes.emplace_back(MatrixXd::Zero(last + 1, last + 1))(last, last) = 1;
    VectorXd y(count + 1);
    y << start, 2 * square;
    const auto done = [](double value, double least) {
        return value < enough || value - least < 2e-4 * value;
    };
    return minimise({VectorXd::Unit(count + 1, count), std::move(inequalities)}, y, square, done).head(count);
}

std::optional<RationalVector> JointSearch::least_error(double rho) const {
    const auto inside = well_inside(rho);
    if (!inside) return std::nullopt;
    const std::vector<MatrixInequality> bound = *model_.norm_below(rho);
    // The optimum lies on the bound, and rounding needs room.
    const double margin = std::min(1e-6, inside->margin / 1000);
    std::vector<MatrixInequality> tighter = bound;
    for (MatrixInequality& half : tighter) half.constant.diagonal().array() -= margin;

    report_progress("minimising the leading boundary error");
    VectorXd best = lower_leading_error(tighter, inside->coordinates);
    const double cap = std::max(1.007 * model_.squared_error(best), negligible_error * negligible_error);
    MatrixXd& capped = tighter.emplace_back(model_.error_below()).constant;
    capped(capped.rows() - 1, capped.rows() - 1) = cap;
    keep_weights_large(model_.norm_positive(), tighter, best);
    const WaveError wave(model_);
    best = lower_wave_error(wave, tighter, best);
    const double wave_size = wave.size(best);

    report_progress("rounding the parameters");
    double error = 1e-3;
    for (int attempt = 0; attempt < 20; ++attempt, error /= 4) {
        RationalVector member = model_.chart().member(best, error);
        const VectorXd rounded = model_.coordinates(model_.chart().forms_of(member));
        const bool as_good =
            model_.squared_error(rounded) <= 1.0005 * cap && !(wave.size(rounded) > 1.01 * wave_size);
        if (as_good && least_eigenvalue(bound, rounded) > margin / 10) return member;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
