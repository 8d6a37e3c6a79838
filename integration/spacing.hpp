// What kind of grid a column of positions is, judged in one pass and constant memory.
#pragma once

#include <array>
#include <limits>

#include "byparts/io/samples/source.hpp"

namespace byparts::integration {

enum class Grading { even, smooth, irregular };

class SpacingJudge {
  public:
    /// The positions must rise or fall strictly. `digits` are the most that any position so far has.
    void add(double x, const samples::Digits& digits);

    [[nodiscard]] Grading grading() const;
    [[nodiscard]] double mean_step() const {
        return (recent_.back() - first_) / static_cast<double>(count_ - 1);
    }

    /// The position where the steps change most abruptly.
    [[nodiscard]] double roughest() const { return roughest_; }

  private:
    [[nodiscard]] double rounding(double x, const samples::Digits& digits);

    std::size_t count_ = 0;
    double first_ = 0;
    double first_rounding_ = 0;
    std::array<double, 5> recent_{};
    double decade_ = 1;  // the power of ten at or below the latest position
    samples::Digits digits_;
    double last_place_ = 0;
    double last_digit_ = 0;
    bool single_precision_ = true;
    // Even: one step puts every position within its rounding.
    double least_step_ = 0;
    double most_step_ = std::numeric_limits<double>::infinity();
    // Smooth: fourth differences are small beside the second ones, and beside the steps.
    double second_ = 0;
    double fourth_ = 0;
    double fourth_per_step_ = 0;
    double roughest_ = 0;
};

}  // namespace byparts::integration
