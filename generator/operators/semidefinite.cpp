#include "byparts/generator/operators/semidefinite.hpp"

#include <limits>
#include <numbers>

namespace byparts::exact {
namespace {

/// The lower triangle as a vector, scaled so that inner products are kept.
VectorXd packed(const MatrixXd& a) {
    VectorXd v(a.rows() * (a.rows() + 1) / 2);
    for (Eigen::Index j = 0, next = 0; j < a.cols(); ++j) {
        for (Eigen::Index i = j; i < a.rows(); ++i)
            v(next++) = i == j ? a(i, j) : std::numbers::sqrt2 * a(i, j);
    }
    return v;
}

MatrixXd unpacked(const VectorXd& v, Eigen::Index size) {
    MatrixXd a(size, size);
    for (Eigen::Index j = 0, next = 0; j < size; ++j) {
        for (Eigen::Index i = j; i < size; ++i)
            a(i, j) = a(j, i) = v(next++) / (i == j ? 1 : std::numbers::sqrt2);
    }
    return a;
}

MatrixXd congruent(const MatrixXd& a, const MatrixXd& by) { return times(times(by, a), by.transpose()); }

/// One inequality, in the coordinates where its value S and its multiplier X are the same diagonal matrix.
struct ScaledCone {
    MatrixXd scaling;  // G, with G S G^T = diag(spectrum) and X = G^T diag(spectrum) G
    VectorXd spectrum;
    MatrixXd slopes;  // packed, one in each column
    MatrixXd target;  // what the two steps must add up to
    MatrixXd value_step;
    MatrixXd multiplier_step;

    bool scale(const MatrixInequality& inequality, const VectorXd& y, const MatrixXd& multiplier) {
        const auto lower = cholesky(inequality.value(y));
        if (!lower) return false;
        MatrixXd vectors;
        spectrum = eigenvalues(congruent(multiplier, lower->transpose()), &vectors).cwiseSqrt();
        if (!spectrum.allFinite() || spectrum.minCoeff() <= 0) return false;
        scaling = spectrum.cwiseSqrt().asDiagonal() * solve_lower_transposed(*lower, vectors).transpose();
        slopes.setZero(spectrum.size() * (spectrum.size() + 1) / 2, y.size());
        for (int k = 0; k < length(inequality.slopes); ++k) {
            if (inequality.slopes[k].size() > 0)
                slopes.col(k) = packed(congruent(inequality.slopes[k], scaling));
        }
        target = (-spectrum).asDiagonal();
        return true;
    }

    /// Mehrotra's correction, towards the central point with X S = centre.
    void correct(double centre) {
        const MatrixXd product = times(value_step, multiplier_step);
        const MatrixXd sums =
            spectrum.replicate(1, spectrum.size()) + spectrum.transpose().replicate(spectrum.size(), 1);
        target = -(product + product.transpose()).cwiseQuotient(sums);
        target.diagonal() += centre * spectrum.cwiseInverse() - spectrum;
    }

    [[nodiscard]] MatrixXd after(const MatrixXd& step, double size) const {
        return MatrixXd(spectrum.asDiagonal()) + size * step;
    }

    /// The inverse of the longest multiple of a step that stays in the cone.
    [[nodiscard]] double overshoot(const MatrixXd& step) const {
        const VectorXd roots = spectrum.cwiseSqrt();
        return -eigenvalues(step.cwiseQuotient(roots * roots.transpose()))(0);
    }
};

class InteriorPoint {
  public:
    InteriorPoint(const SemidefiniteProgram& program, VectorXd start, double scale)
        : program_(program),
          y_(std::move(start)),
          jacobian_(program.jacobian),
          cones_(program.inequalities.size()) {
        jacobian_.conservativeResize(program.offset.size(), y_.size());
        for (const MatrixInequality& inequality : program.inequalities) {
            const Eigen::Index size = inequality.constant.rows();
            const MatrixXd identity = MatrixXd::Identity(size, size);
            multipliers_.emplace_back(
                scale * solve_cholesky(cholesky(inequality.value(y_)).value_or(identity), identity));
            dimension_ += static_cast<double>(size);
        }
    }

    VectorXd run(const StoppingRule& good_enough) {
        constexpr int most_iterations = 150;
        VectorXd last_inside = y_;
        for (int iteration = 0; iteration < most_iterations && scale(); ++iteration) {
            last_inside = y_;
            solve_for_step();
            // If the multipliers' full step stays in the cone, it meets their equations and so bounds the
            // cost.
            const bool bounded = imbalance_ < 1e-9 || multiplier_size_ == 1;
            const double cost = program_.cost.dot(y_) + deviation(y_).squaredNorm();
            const double gap = gap_after(0, 0);
            if (good_enough(cost, bounded ? cost - gap : -std::numeric_limits<double>::infinity())) break;
            const double progress = gap_after(value_size_, multiplier_size_) / gap;
            for (ScaledCone& cone : cones_)
                cone.correct(std::max(progress * progress, 0.02) * gap / dimension_);
            solve_for_step();
            if (!step_.allFinite()) break;
            take_step();
        }
        return last_inside;
    }

    [[nodiscard]] const std::vector<MatrixXd>& multipliers() const { return multipliers_; }

  private:
    [[nodiscard]] VectorXd deviation(const VectorXd& y) const { return program_.offset + jacobian_ * y; }

    bool scale() {
        MatrixXd normal = 2 * gram(jacobian_);
        for (std::size_t b = 0; b < cones_.size(); ++b) {
            if (!cones_[b].scale(program_.inequalities[b], y_, multipliers_[b])) return false;
            normal += gram(cones_[b].slopes);
        }
        // An unknown that nothing involves stays where it is.
        normal.diagonal() = (normal.diagonal().array() == 0).select(1, normal.diagonal());
        const auto lower = shifted_cholesky(normal);
        if (lower) factor_ = *lower;
        return lower.has_value();
    }

    void solve_for_step() {
        step_ = VectorXd::Zero(y_.size());
        for (ScaledCone& cone : cones_) cone.multiplier_step = cone.target;
        // The second pass refines, since the normal equations lose digits near the optimum.
        for (int pass = 0; pass < 2; ++pass) {
            VectorXd residual = -program_.cost - 2 * (jacobian_.transpose() * deviation(y_ + step_));
            for (const ScaledCone& cone : cones_)
                residual += cone.slopes.transpose() * packed(cone.after(cone.multiplier_step, 1));
            step_ += solve_cholesky(factor_, residual);
            for (ScaledCone& cone : cones_) {
                cone.value_step = unpacked(cone.slopes * step_, cone.spectrum.size());
                cone.multiplier_step = cone.target - cone.value_step;
            }
        }
        constexpr double share_of_the_way = 0.9;
        value_size_ = multiplier_size_ = 1;
        for (const ScaledCone& cone : cones_) {
            value_size_ = 1 / std::max(1 / value_size_, cone.overshoot(cone.value_step) / share_of_the_way);
            multiplier_size_ =
                1 / std::max(1 / multiplier_size_, cone.overshoot(cone.multiplier_step) / share_of_the_way);
        }
        // With a square in the cost, the multipliers' equations involve y, and both must move alike.
        if (jacobian_.size() > 0) value_size_ = multiplier_size_ = std::min(value_size_, multiplier_size_);
    }

    [[nodiscard]] double gap_after(double value_size, double multiplier_size) const {
        double gap = 0;
        for (const ScaledCone& cone : cones_) {
            gap += cone.after(cone.value_step, value_size)
                       .cwiseProduct(cone.after(cone.multiplier_step, multiplier_size))
                       .sum();
        }
        return gap;
    }

    void take_step() {
        y_ += value_size_ * step_;
        imbalance_ *= 1 - multiplier_size_;
        for (std::size_t b = 0; b < cones_.size(); ++b) {
            multipliers_[b] = congruent(cones_[b].after(cones_[b].multiplier_step, multiplier_size_),
                                        cones_[b].scaling.transpose());
        }
    }

    const SemidefiniteProgram& program_;
    VectorXd y_;
    MatrixXd jacobian_;
    std::vector<ScaledCone> cones_;
    std::vector<MatrixXd> multipliers_;
    double dimension_ = 0;
    double imbalance_ = 1;  // what is left of the first residual of the multipliers' equations
    MatrixXd factor_;
    VectorXd step_;
    double value_size_ = 0;
    double multiplier_size_ = 0;
};

}  // namespace

MatrixXd MatrixInequality::value(const VectorXd& y) const {
    MatrixXd total = constant;
    for (int k = 0; k < length(slopes); ++k) {
        if (slopes[k].size() > 0) total += y(k) * slopes[k];
    }
    return total;
}

VectorXd minimise(const SemidefiniteProgram& program, VectorXd start, double scale,
                  const StoppingRule& good_enough, std::vector<MatrixXd>* multipliers) {
    InteriorPoint method(program, std::move(start), scale);
    VectorXd best = method.run(good_enough);
    if (multipliers != nullptr) *multipliers = method.multipliers();
    return best;
}

}  // namespace byparts::exact
