// What a column of samples shows of itself in passing: its sign, a marker for missing values, and how it
// would wrap.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace byparts::integration {

class Inspection {
  public:
    void add(double u) {
        if (count_ < first_.size()) first_[count_] = u;
        last_[count_++ % last_.size()] = u;
        if (std::abs(u) >= least_marker && is_usual_marker(u)) {
            marker_ = u;
            return;
        }
        lowest_ = std::min(lowest_, u);
        highest_ = std::max(highest_, u);
    }

    [[nodiscard]] double first() const { return first_.front(); }

    /// 1 or -1 if no sample has the other sign; else 0.
    [[nodiscard]] int sign() const;

    /// A value such as -9999 that lies far from all other samples.
    [[nodiscard]] std::optional<double> likely_marker() const;

    /// For periodic samples: whether the last one is the first again.
    [[nodiscard]] bool repeats_first() const;

    /// Whether the step from the last sample to the first is far larger than those beside it.
    [[nodiscard]] bool jumps_at_wrap() const;

  private:
    static constexpr double least_marker = 999;
    static bool is_usual_marker(double u);
    [[nodiscard]] double from_end(std::size_t k) const { return last_[(count_ - 1 - k) % last_.size()]; }

    std::size_t count_ = 0;
    std::array<double, 4> first_{};
    std::array<double, 4> last_{};
    double lowest_ = INFINITY;
    double highest_ = -INFINITY;
    std::optional<double> marker_;
};

}  // namespace byparts::integration
