#include "byparts/integration/column.hpp"

#include <cmath>

#include "byparts/integration/local_rule.hpp"

namespace byparts::integration {

constexpr std::size_t reach = most_local_points;

void ColumnIntegral::Window::push(double position, double sample) {
    x.push_back(position);
    u.push_back(sample);
}

void ColumnIntegral::Window::keep_last(std::size_t count) {
    for (std::vector<double>* values : {&x, &u})
        values->erase(values->begin(),
                      values->end() - static_cast<std::ptrdiff_t>(std::min(count, values->size())));
}

void ColumnIntegral::keep_near_limits(double x, double u) {
    if (limits_.is_before(x)) near_start_.keep_last(reach - 1);
    if (limits_.is_before(x) || ++past_start_ <= 3 * reach) near_start_.push(x, u);
    if (!limits_.is_after(x)) near_end_.keep_last(reach - 1);
    if (!limits_.is_after(x) || ++past_end_ <= reach) near_end_.push(x, u);
}

/// Polynomials through the samples on both sides of a limit give the pieces beyond the inner ones; and all of
/// it, if the inner samples are too few for a rule of full order.
double ColumnIntegral::clip(double from, double to, Account& own, std::vector<double>& sums) {
    const int points = options_.local_points();
    const auto near_start = [&](double end) {
        return integral_between(near_start_.x, near_start_.u, points, from, end);
    };
    if (inner_->count() < 2 * reach) {
        own = {near_start_.x.size(),
               Grading::irregular,
               0,
               false,
               "local polynomials",
               std::min(points, static_cast<int>(near_start_.x.size()))};
        for (const double x : near_start_.x) {
            if (limits_.holds(x)) sums.push_back(near_start(x));
        }
        return near_start(to);
    }
    const double ahead = near_start(inner_ends_.first);
    const double inner = inner_->finish(own, sums);
    for (double& sum : sums) sum += ahead;
    return ahead + inner + integral_between(near_end_.x, near_end_.u, points, inner_ends_.second, to);
}

void ColumnIntegral::close() {
    if (!inner_) return;
    const double from = limits_.is_before(ends_.first) ? limits_.start : ends_.first;
    const double to = limits_.is_after(ends_.second) ? limits_.end : ends_.second;
    const double before = integral;
    std::vector<double> sums;
    if (limits_.direction * (to - from) > 0) {
        Account own;
        const bool cut = from != ends_.first || to != ends_.second;
        integral += cut ? clip(from, to, own, sums) : inner_->finish(own, sums);
        const std::size_t count = own.count + (account ? account->count : 0);
        const bool snapped = own.snapped || (account && account->snapped);
        if (!account || own.order < account->order) account = own;
        account->count = count;
        account->snapped = snapped;
        covered = {covered ? covered->first : from, to};
    }
    sums.resize(slots_.size());
    for (std::size_t k = 0; k < slots_.size(); ++k) {
        running.resize(slots_[k], NAN);
        running.push_back(before + sums[k]);
    }
    inner_.reset();
    near_start_ = near_end_ = {};
    past_start_ = past_end_ = 0;
    slots_.clear();
}

}  // namespace byparts::integration
