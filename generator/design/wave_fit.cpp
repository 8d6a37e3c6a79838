#include "byparts/generator/design/wave_fit.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {

WaveFit::WaveFit(const FamilyModel& model)
    : start_(model.members().front(),
             Advection::nodes_for(model.table(RationalVector(model.parameter_count())))) {
    for (int k = 0; k < model.parameter_count(); ++k) {
        Advection& slope = slopes_.emplace_back(model.members()[k + 1], static_cast<int>(start_.x.size()));
        slope.norm -= start_.norm;
        slope.product -= start_.product;
    }
}

Advection WaveFit::at(const VectorXd& point) const {
    Advection member = start_;
    for (int k = 0; k < length(slopes_); ++k) {
        member.norm += point(k) * slopes_[k].norm;
        member.product += point(k) * slopes_[k].product;
    }
    return member;
}

std::pair<VectorXd, MatrixXd> WaveFit::linearised(const VectorXd& point) const {
    constexpr double round_off = 1e-13;
    const Advection member = at(point);
    const Eigen::Index n = member.x.size();
    const std::vector<double> numbers = Advection::wave_numbers();
    VectorXd errors(2 * n * length(numbers));
    MatrixXd jacobian(errors.size(), point.size());
    const VectorXd roots = (member.norm.diagonal() / member.x(n - 1)).cwiseSqrt().replicate(2, 1);
    for (int w = 0; w < length(numbers); ++w) {
        const Advection::Response r = member.response(numbers[w]);
        MatrixXd changes(2 * n, point.size());
        for (int k = 0; k < length(slopes_); ++k) {
            const VectorXd turning = r.frequency * slopes_[k].norm.diagonal();
            changes.col(k) << slopes_[k].product * r.solution.head(n) -
                                  turning.cwiseProduct(r.solution.tail(n)),
                slopes_[k].product * r.solution.tail(n) + turning.cwiseProduct(r.solution.head(n));
        }
        const VectorXd scales = roots / std::max(r.size, round_off);
        errors.segment(2 * n * w, 2 * n) = scales.cwiseProduct(r.error);
        jacobian.middleRows(2 * n * w, 2 * n) = scales.asDiagonal() * solve_general(r.system, -changes);
    }
    return {errors, jacobian};
}

VectorXd WaveFit::lowered(const std::vector<MatrixInequality>& inequalities, VectorXd point) const {
    constexpr int most_steps = 12;
    for (int step = 1; step <= most_steps; ++step) {
        report_progress(fmt::format("minimising the wave error, step {}", step));
        const auto [errors, jacobian] = linearised(point);
        // Short of the optimum the point stays well inside, where the next step starts best.
        const auto done = [](double value, double bound) { return value - bound < 0.02 * value; };
        const VectorXd aim =
            minimise({VectorXd::Zero(point.size()), inequalities, errors - jacobian * point, jacobian}, point,
                     0.3, done);
        const double before = size(point);
        double best = before;
        const VectorXd start = point;
        for (const double share : {1.0, 0.9, 0.7, 0.5, 0.25, 0.1, 0.03}) {
            const VectorXd trial = start + share * (aim - start);
            if (const double error = size(trial); error < best) {
                best = error;
                point = trial;
            }
        }
        if (!(best < 0.98 * before)) break;
    }
    return point;
}

}  // namespace byparts::exact
