#include "byparts/generator/operators/joint_search.hpp"

#include <numeric>

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {
namespace {

/// Below this the leading error no longer matters on any practical grid.
constexpr double negligible_error = 5e-4;

/// The squares of the terms count as they would for a wave with k h = 1/4: 25 nodes to the wavelength.
const DoubleVector term_weights{1, 1.0 / 16, 1.0 / 256};

double least_eigenvalue(const std::vector<MatrixInequality>& inequalities, const VectorXd& y) {
    return std::min(eigenvalues(inequalities[0].value(y))(0), eigenvalues(inequalities[1].value(y))(0));
}

double weighted_sum(const DoubleVector& weights, const DoubleVector& squares) {
    return std::inner_product(weights.begin(), weights.end(), squares.begin(), 0.0);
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

DoubleVector JointSearch::squared_errors(const VectorXd& coordinates) const {
    const VectorXd forms = model_.chart().centre() + model_.chart().axes() * coordinates;
    DoubleVector squares;
    for (int term = 0; term < RadiusModel::error_terms; ++term)
        squares.push_back(model_.squared_error(forms, term));
    return squares;
}

VectorXd JointSearch::lower_errors(std::vector<MatrixInequality> inequalities, const VectorXd& start,
                                   const DoubleVector& weights, std::optional<double> cap,
                                   double enough) const {
    const Eigen::Index count = start.size();
    const DoubleVector squares = squared_errors(start);
    const double total = weighted_sum(weights, squares);
    if (total <= enough) return start;
    // One more unknown for each term bounds its weighted square.
    VectorXd y(count + length(weights));
    y.head(count) = start;
    for (int term = 0; term < length(weights); ++term) {
        MatrixInequality& bound = inequalities.emplace_back(model_.error_below(term));
        const Eigen::Index last = bound.constant.rows() - 1;
        bound.slopes.resize(count + term);
        bound.slopes.emplace_back(MatrixXd::Zero(last + 1, last + 1))(last, last) = 1 / weights[term];
        y(count + term) = weights[term] * squares[term] + total;
    }
    if (cap) {
        MatrixXd& constant = inequalities.emplace_back(model_.error_below(0)).constant;
        constant(constant.rows() - 1, constant.rows() - 1) = *cap;
    }
    VectorXd cost = VectorXd::Zero(y.size());
    cost.tail(length(weights)).setOnes();
    const auto done = [&](double value, double bound) {
        return value < enough || value - bound < 1e-4 * value;
    };
    return minimise({cost, std::move(inequalities)}, y, total, done).head(count);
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
    const double floor = negligible_error * negligible_error;
    VectorXd best = lower_errors(tighter, inside->coordinates, {1}, std::nullopt, floor / 2);
    const double cap = std::max(1.004 * squared_errors(best).front(), floor);
    report_progress("minimising the next terms of the error");
    best = lower_errors(tighter, best, term_weights, cap, 0);
    const double total = weighted_sum(term_weights, squared_errors(best));

    report_progress("rounding the parameters");
    double error = 1e-3;
    for (int attempt = 0; attempt < 20; ++attempt, error /= 4) {
        RationalVector member = model_.chart().member(best, error);
        const VectorXd rounded = model_.coordinates(model_.chart().forms_of(member));
        const DoubleVector squares = squared_errors(rounded);
        const bool as_good =
            squares.front() <= 1.001 * cap && weighted_sum(term_weights, squares) <= 1.002 * total;
        if (as_good && least_eigenvalue(bound, rounded) > margin / 10) return member;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
