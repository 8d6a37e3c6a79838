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

/// Of the samples that bracket a piece.
double ColumnIntegral::unexplained_near(const Window& window, double from, double to) const {
    if (from == to) return 0;
    const auto count_up_to = [&](double limit) {
        return static_cast<std::size_t>(std::count_if(window.x.begin(), window.x.end(), [&](double x) {
            return limits_.direction * (x - limit) <= 0;
        }));
    };
    return unexplained_area(window.x, window.u, options_.local_points(),
                            std::max<std::size_t>(count_up_to(from), 1) - 1,
                            std::min(count_up_to(to) + 1, window.x.size()));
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
        own.error = unexplained_near(near_start_, from, to);
        return near_start(to);
    }
    const double ahead = near_start(inner_ends_.first);
    const double inner = inner_->finish(own, sums);
    for (double& sum : sums) sum += ahead;
    own.error += unexplained_near(near_start_, from, inner_ends_.first) +
                 unexplained_near(near_end_, inner_ends_.second, to);
    if (own.advice.look == Look::periodic) own.advice.look = Look::smooth;
    own.looks_like_open_period = false;
    return ahead + inner + integral_between(near_end_.x, near_end_.u, points, inner_ends_.second, to);
}

/// An increment rings by about what the neighbours of a sample cannot explain. That counts from 2% of the
/// range.
void ColumnIntegral::look_for_ringing() {
    const int neighbours = options_.local_points();
    const auto half = static_cast<std::size_t>(neighbours / 2);
    if (all_.u.size() <= 2 * half) return;
    const auto [lowest, highest] = std::minmax_element(all_.u.begin(), all_.u.end());
    const double size = std::max(*highest - *lowest, 1e-6 * std::abs(*highest));
    for (std::size_t i = half; i + half < all_.u.size() && !first_ringing; ++i) {
        if (unexplained_area(all_.x, all_.u, neighbours, i, i + 1) >
            0.01 * size * std::abs(all_.x[i + 1] - all_.x[i - 1]))
            first_ringing = all_.x[i];
    }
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
        error += own.error;
        if (!account || own.order < account->order) account = own;
        account->count = count;
        account->snapped = snapped;
        covered = {covered ? covered->first : from, to};
    }
    if (options_.cumulative) look_for_ringing();
    sums.resize(slots_.size());
    for (std::size_t k = 0; k < slots_.size(); ++k) {
        running.resize(slots_[k], NAN);
        running.push_back(before + sums[k]);
    }
    inner_.reset();
    all_ = near_start_ = near_end_ = {};
    past_start_ = past_end_ = 0;
    slots_.clear();
}

}  // namespace byparts::integration
