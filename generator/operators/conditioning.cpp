#include "byparts/generator/operators/conditioning.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/operators/chart.hpp"
#include "byparts/generator/operators/semidefinite.hpp"

namespace byparts::exact {
namespace {

/// The corner of H, followed by one interior weight.
MatrixXd bordered(const VectorXd& entries, int width, double interior) {
    MatrixXd norm = MatrixXd::Zero(width + 1, width + 1);
    norm.topLeftCorner(width, width) = entries.reshaped(width, width);
    norm(width, width) = interior;
    return norm;
}

double inverse_condition(const VectorXd& entries, int width) {
    const VectorXd spectrum = eigenvalues(bordered(entries, width, 1));
    return spectrum(0) / spectrum(width);
}

/// Maximises t with t I <= sigma H <= I. Scaled by sigma, the coordinates and sigma itself enter linearly.
VectorXd best_coordinates(const Chart& chart, int width) {
    const Eigen::Index count = chart.axes().cols();
    const MatrixXd identity = MatrixXd::Identity(width + 1, width + 1);
    const double size = 1 + chart.centre().norm();
    MatrixInequality above{0 * identity, {}};
    for (Eigen::Index k = 0; k < count; ++k) above.slopes.push_back(bordered(chart.axes().col(k), width, 0));
    above.slopes.emplace_back(bordered(chart.centre(), width, 1) / size);
    MatrixInequality below{identity, above.slopes};
    for (MatrixXd& slope : below.slopes) slope = -slope;
    above.slopes.emplace_back(-identity);

    const VectorXd cost = -VectorXd::Unit(count + 2, count + 1);
    const VectorXd y = minimise({cost, {above, below}}, cost, 1,
                                [](double value, double bound) { return value - bound < -1e-3 * value; });
    return y.head(count) * size / y(count);
}

}  // namespace

std::optional<RationalVector> best_conditioned(const ClosureSystem& system, const AffineFamily& norms) {
    const int width = system.width();
    report_progress(fmt::format("looking for a well-conditioned norm of width {}", width));
    std::vector<AffineForm> entries;
    DoubleVector identity;
    for (int i = 0; i < width; ++i) {
        for (int j = 0; j < width; ++j) {
            entries.push_back(system.entry_form({Field::norm, i, j}));
            identity.push_back(i == j ? 1 : 0);
        }
    }
    const Chart chart(norms, std::move(entries), identity);
    const VectorXd coordinates = best_coordinates(chart, width);
    if (!coordinates.allFinite()) return std::nullopt;
    const double best = inverse_condition(chart.centre() + chart.axes() * coordinates, width);
    double error = 0.1;
    for (int attempt = 0; best > 0 && attempt < 24; ++attempt, error /= 3) {
        RationalVector member = chart.member(coordinates, error);
        if (inverse_condition(chart.forms_of(member), width) < 0.97 * best) continue;
        if (!violating_direction(system.table(member).full_norm, /*strict=*/true)) return member;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
