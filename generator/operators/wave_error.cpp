#include "byparts/generator/operators/wave_error.hpp"

#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

/// real - i imaginary, as a real matrix.
MatrixXd complex_matrix(const MatrixXd& real, const MatrixXd& imaginary) {
    MatrixXd whole(2 * real.rows(), 2 * real.cols());
    whole << real, imaginary, -imaginary, real;
    return whole;
}

}  // namespace

WaveError::WaveError(const RadiusModel& model)
    : model_(model), nodes_(minimum_nodes(model.shape()) + 48), fixed_(model.outside(nodes_)) {
    fixed_(0, 0) = -0.5;
    fixed_(nodes_ - 1, nodes_ - 1) = 0.5;
    const Table& shape = model.shape();
    const DoubleVector x = to_doubles(shape.first_nodes(nodes_));
    const double length = x[nodes_ / 2] + x[(nodes_ - 1) / 2];
    // 75 nodes to the wavelength, or fewer where the error would drown in round-off.
    const double longest = std::max(1.0 / 12, std::pow(1e-8, 1.0 / (*shape.boundary_order + 1)));
    for (const double k : {longest, 2.5 * longest}) {
        // At the stencil's own frequency the interior makes no error.
        Wave& wave = waves_.emplace_back(Wave{0, VectorXd(2 * nodes_)});
        for (int v = 1; v <= shape.half_stencil(); ++v)
            wave.frequency += 2 * to_double(shape.interior[shape.half_stencil() + v]) * std::sin(v * k);
        for (int i = 0; i < nodes_; ++i) {
            const double phase = k * (2 * i < nodes_ ? x[i] : length - x[nodes_ - 1 - i]);
            wave.values(i) = std::cos(phase);
            wave.values(nodes_ + i) = std::sin(phase);
        }
    }
}

MatrixXd WaveError::corners(const VectorXd& forms, double frequency) const {
    const auto both_ends = [&](Field field, double parity) {
        const MatrixXd corner = model_.corner(forms, field);
        MatrixXd whole = MatrixXd::Zero(nodes_, nodes_);
        whole.topLeftCorner(corner.rows(), corner.rows()) = corner;
        whole.bottomRightCorner(corner.rows(), corner.rows()) = parity * corner.reverse();
        return whole;
    };
    return complex_matrix(both_ends(Field::rows, -1), frequency * both_ends(Field::norm, 1));
}

MatrixXd WaveError::response(const Wave& wave, const VectorXd& coordinates, bool with_slopes) const {
    const int width = model_.shape().width();
    VectorXd interior = VectorXd::Zero(nodes_);
    interior.segment(width, nodes_ - 2 * width).setConstant(wave.frequency);
    MatrixXd system =
        complex_matrix(fixed_, interior.asDiagonal()) + corners(model_.forms(coordinates), wave.frequency);
    const VectorXd truncation = system * wave.values;
    system(0, 0) += 1;  // the penalty
    system(nodes_, nodes_) += 1;
    MatrixXd columns = -solve_general(system, truncation);
    if (!with_slopes) return columns;

    const MatrixXd& axes = model_.chart().axes();
    const VectorXd solution = wave.values + columns.col(0);
    MatrixXd sources(2 * nodes_, 1 + axes.cols());
    sources.col(0) = truncation;
    for (Eigen::Index k = 0; k < axes.cols(); ++k)
        sources.col(1 + k) = corners(axes.col(k), wave.frequency) * solution;
    return -solve_general(system, sources);
}

double WaveError::size(const VectorXd& coordinates) const {
    return std::sqrt(response(waves_[0], coordinates, false).norm() *
                     response(waves_[1], coordinates, false).norm());
}

std::pair<VectorXd, MatrixXd> WaveError::linearised(const VectorXd& coordinates) const {
    MatrixXd all(4 * nodes_, 1 + coordinates.size());
    for (Eigen::Index k = 0; k < 2; ++k) {
        const MatrixXd columns = response(waves_[k], coordinates, true);
        all.middleRows(k * columns.rows(), columns.rows()) = columns / columns.col(0).norm();
    }
    return {all.col(0), all.rightCols(coordinates.size())};
}

}  // namespace byparts::exact
