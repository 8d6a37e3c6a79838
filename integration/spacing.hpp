// What kind of grid a column of positions is, judged in one pass and constant memory.
#pragma once

#include <array>
#include <limits>

#include "byparts/io/samples/axis.hpp"

namespace byparts::integration {

enum class Grading { even, smooth, irregular };

class SpacingJudge {
  public:
    /// The positions must rise or fall strictly. The axis has the most digits of any position so far.
    void add(double x, const samples::Axis& axis);

    /// To the precision of a double.
    [[nodiscard]] bool is_even() const { return exact_.holds(); }

    /// One step puts every position within its printed rounding, and that is no accident: the rounding is
    /// small beside the step, and the positions are many enough.
    [[nodiscard]] bool is_rounded_from_even() const;

    /// Differences fall off with their order, as those of a smooth function do.
    [[nodiscard]] bool is_smooth() const;

    [[nodiscard]] double mean_step() const {
        return (recent_.back() - first_) / static_cast<double>(count_ - 1);
    }

  private:
    /// The steps that fit so far.
    struct Range {
        double least = 0;
        double most = std::numeric_limits<double>::infinity();

        void narrow(double step, double slack) {
            least = std::max(least, step - slack);
            most = std::min(most, step + slack);
        }
        [[nodiscard]] bool holds() const { return least <= most; }
    };

    [[nodiscard]] double rounding(double x, const samples::Axis& axis);
    void add_differences(double noise);

    std::size_t count_ = 0;
    double first_ = 0;
    double first_rounding_ = 0;
    double last_rounding_ = 0;
    std::array<double, 7> recent_{};
    double decade_ = 1;  // the power of ten at or below the latest position
    samples::Digits digits_;
    double last_place_ = 0;
    double last_digit_ = 0;
    bool single_precision_ = true;
    Range exact_;
    Range rounded_;
    double rounding_in_steps_ = 0;  // summed over the positions
    // The largest differences, less what rounding explains.
    double second_ = 0;
    double fourth_ = 0;
    double sixth_ = 0;
    double fourth_per_step_ = 0;
};

}  // namespace byparts::integration
