#include "byparts/integration/spacing.hpp"

#include <algorithm>
#include <cmath>

namespace byparts::integration {

/// Half a unit of the last digit, whether the file has a fixed number of places or of significant digits;
/// and what the arithmetic that made the position may have lost.
double SpacingJudge::rounding(double x, const samples::Digits& digits) {
    if (digits.places != digits_.places || digits.significant != digits_.significant) {
        digits_ = digits;
        last_place_ = std::pow(10.0, -digits.places);
        last_digit_ = std::pow(10.0, 1 - digits.significant);
    }
    const double size = std::abs(x);
    if (size < decade_ || size >= 10 * decade_)
        decade_ = size == 0 ? 0 : std::pow(10.0, std::floor(std::log10(size)));
    single_precision_ =
        single_precision_ && (digits.significant <= 9 ||
                              (size <= std::numeric_limits<float>::max() && static_cast<float>(x) == x));
    const double arithmetic =
        std::max(single_precision_ ? std::numeric_limits<float>::epsilon() : 0.0,
                 static_cast<double>(count_ + 4) * std::numeric_limits<double>::epsilon());
    return std::max(last_place_, last_digit_ * decade_) / 2 + arithmetic * std::max(size, std::abs(first_));
}

void SpacingJudge::add(double x, const samples::Digits& digits) {
    std::shift_left(recent_.begin(), recent_.end(), 1);
    recent_.back() = x;
    if (count_++ == 0) {
        first_ = x;
        first_rounding_ = rounding(x, digits);
        return;
    }
    // However coarse the print, a quarter of a step is no rounding: a missing row would pass for it.
    const double noise = rounding(x, digits);
    const double step = std::abs(mean_step());
    const double slack = std::min(noise + first_rounding_, step / 4) / static_cast<double>(count_ - 1);
    least_step_ = std::max(least_step_, step - slack);
    most_step_ = std::min(most_step_, step + slack);
    if (count_ < recent_.size()) return;

    const auto second = [&](std::size_t k) {
        return (recent_[k + 2] - recent_[k + 1]) - (recent_[k + 1] - recent_[k]);
    };
    const double near_step = std::abs(x - recent_.front()) / 4;
    const double fourth = std::abs(second(0) - 2 * second(1) + second(2));
    second_ = std::max({second_, std::abs(second(0)), std::abs(second(2))});
    fourth_ = std::max(fourth_, fourth - std::min(16 * noise, near_step / 4));
    if (fourth / near_step > fourth_per_step_) {
        fourth_per_step_ = fourth / near_step;
        roughest_ = recent_[2];
    }
}

Grading SpacingJudge::grading() const {
    if (least_step_ <= most_step_) return Grading::even;
    return count_ >= recent_.size() && fourth_ <= second_ / 4 && fourth_per_step_ <= 0.5 ? Grading::smooth
                                                                                         : Grading::irregular;
}

}  // namespace byparts::integration
