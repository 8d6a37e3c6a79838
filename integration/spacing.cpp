#include "byparts/integration/spacing.hpp"

#include <algorithm>
#include <cmath>

namespace byparts::integration {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// Half a unit of the last digit, whether the file has a fixed number of places or of significant digits; and
/// what the arithmetic that made the position may have lost.
double SpacingJudge::rounding(double x, const samples::Axis& axis) {
    const samples::Digits& digits = axis.digits;
    if (digits.places != digits_.places || digits.significant != digits_.significant) {
        digits_ = digits;
        last_place_ = std::pow(10.0, -digits.places);
        last_digit_ = std::pow(10.0, 1 - digits.significant);
    }
    const double size = std::abs(x + axis.shown_origin());
    if (size < decade_ || size >= 10 * decade_)
        decade_ = size == 0 ? 0 : std::pow(10.0, std::floor(std::log10(size)));
    single_precision_ = single_precision_ && digits.places > 0 && !axis.counts_time &&
                        (digits.significant <= 9 ||
                         (size <= std::numeric_limits<float>::max() && static_cast<float>(size) == size));
    const double arithmetic = std::max(single_precision_ ? std::numeric_limits<float>::epsilon() : 0.0,
                                       static_cast<double>(count_ + 4) * epsilon);
    // Just under a half, so that steps of 99 and 101 do not both pass for 100.
    return 0.4999 * std::max(last_place_, last_digit_ * decade_) +
           arithmetic * (axis.rounded_origin() + std::max(std::abs(x), std::abs(first_)));
}

void SpacingJudge::add(double x, const samples::Axis& axis) {
    const double gap = std::abs(x - recent_.back());
    recent_ = {recent_[1], recent_[2], recent_[3], recent_[4], recent_[5], recent_[6], x};
    if (count_++ == 0) {
        first_ = x;
        first_rounding_ = last_rounding_ = rounding(x, axis);
        return;
    }
    const double noise = rounding(x, axis);
    const double per_step = 1 / static_cast<double>(count_ - 1);
    const double step = std::abs(x - first_) * per_step;
    const double lost = epsilon * (4 * (axis.rounded_origin() + std::abs(first_)) +
                                   static_cast<double>(count_ + 4) * std::abs(x - first_));
    exact_.narrow(step, std::min(lost, step / 1'000) * per_step);
    rounded_.narrow(step, (noise + first_rounding_) * per_step);
    // However coarse the print, half a step is no rounding: a missing row would pass for it.
    rounded_.narrow(gap, std::min(noise + std::exchange(last_rounding_, noise), gap / 3));
    rounding_in_steps_ += noise / gap;
    if (count_ >= 5) add_differences(noise);
}

void SpacingJudge::add_differences(double noise) {
    const auto second = [&](std::size_t k) {
        return (recent_[k + 2] - recent_[k + 1]) - (recent_[k + 1] - recent_[k]);
    };
    const auto fourth = [&](std::size_t k) { return second(k) - 2 * second(k + 1) + second(k + 2); };
    const double near_step = std::abs(recent_[6] - recent_[2]) / 4;
    const double explained = std::min(16 * noise, near_step / 1'000);
    second_ = std::max({second_, std::abs(second(2)), std::abs(second(4))});
    fourth_ = std::max(fourth_, std::abs(fourth(2)) - explained);
    if (std::abs(fourth(2)) > fourth_per_step_ * near_step)
        fourth_per_step_ = std::abs(fourth(2)) / near_step;
    if (count_ >= recent_.size())
        sixth_ = std::max(sixth_, std::abs(fourth(0) - 2 * fourth(1) + fourth(2)) - 4 * explained);
}

bool SpacingJudge::is_rounded_from_even() const {
    // The chance that a position falls as near to the even grid by accident. The two ends define that grid.
    const double chance = 4 * rounding_in_steps_ / static_cast<double>(count_ - 1);
    return rounded_.holds() && chance <= 0.25 && static_cast<double>(count_ - 2) * std::log2(chance) <= -12;
}

bool SpacingJudge::is_smooth() const {
    return count_ >= 5 && fourth_ <= second_ / 4 && sixth_ <= fourth_ && fourth_per_step_ <= 0.5;
}

}  // namespace byparts::integration
