#include "byparts/generator/design/wave_fit.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::exact {

WaveFit::WaveFit(const FamilyModel& model)
    : start_(model.members().front(),
             WaveProblem::nodes_for(model.table(RationalVector(model.parameter_count())))) {
    for (int k = 0; k < model.parameter_count(); ++k)
        slopes_.emplace_back(model.members()[k + 1], start_.last_node + 1).add(-1, start_);
}

WaveProblem WaveFit::at(const VectorXd& point) const {
    WaveProblem member = start_;
    for (int k = 0; k < length(slopes_); ++k) member.add(point(k), slopes_[k]);
    return member;
}

std::pair<VectorXd, MatrixXd> WaveFit::linearised(const VectorXd& point) const {
    constexpr double round_off = 1e-13;
    const WaveProblem member = at(point);
    const Eigen::Index n = member.x.size();
    const std::vector<double> numbers = WaveProblem::wave_numbers();
    const Eigen::Index each = 2 * n + 2;
    VectorXd errors(each * length(numbers));
    MatrixXd jacobian(errors.size(), point.size());
    const VectorXd roots = (member.norm.diagonal() / member.x(member.last_node)).cwiseSqrt().replicate(2, 1);
    for (int w = 0; w < length(numbers); ++w) {
        const WaveProblem::Response r = member.response(numbers[w]);
        MatrixXd changes(2 * n, point.size());
        MatrixXd at_boundary(2, point.size());
        for (int k = 0; k < length(slopes_); ++k) {
            changes.col(k) = slopes_[k].applied(r.frequency, r.wave + r.error);
            at_boundary.col(k) = slopes_[k].stencil_on(r);
        }
        const double scale = 1 / std::max(r.size, round_off);
        errors.segment(each * w, each) << scale * roots.cwiseProduct(r.error), scale * r.stencil_error;
        jacobian.middleRows(each * w, each) << scale * roots.asDiagonal() * solve_general(r.system, -changes),
            scale * at_boundary;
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
