// The integral of one column of samples: between limits, and across gaps.
#pragma once

#include "byparts/integration/stretch.hpp"

namespace byparts::integration {

/// In the direction of the file. Either may be infinite.
struct Limits {
    double direction = 1;
    double start = 0;
    double end = 0;

    [[nodiscard]] bool is_before(double x) const { return direction * x < direction * start; }
    [[nodiscard]] bool is_after(double x) const { return direction * x > direction * end; }
    [[nodiscard]] bool holds(double x) const { return !is_before(x) && !is_after(x); }
};

class ColumnIntegral {
  public:
    /// The options and the axis must outlive it. With `clips`, the samples near the limits are kept.
    ColumnIntegral(const StretchOptions& options, const samples::Axis& axis, const Limits& limits, bool clips)
        : options_(options), axis_(axis), limits_(limits), clips_(clips) {}

    /// `slot` is the row's place in `running`, if it lies within the limits.
    void add(double x, double u, std::size_t slot) {
        if (!inner_) {
            inner_.emplace(options_, axis_);
            ends_.first = x;
        }
        ends_.second = x;
        if (clips_) keep_near_limits(x, u);
        if (clips_ && !limits_.holds(x)) return;
        if (inner_->count() == 0) inner_ends_.first = x;
        inner_ends_.second = x;
        inner_->add(x, u);
        if (!options_.cumulative) return;
        slots_.push_back(slot);
        all_.push(x, u);
    }

    /// Ends the stretch: at a gap, or at the end of the file.
    void close();

    double integral = 0;
    double error = 0;                ///< An estimate.
    std::optional<Account> account;  ///< Of the stretch with the lowest order; but its count is that of all.
    std::optional<std::pair<double, double>>
        covered;                  ///< From the start of the first stretch to the end of the last.
    std::vector<double> running;  ///< NaN where a sample is missing.
    std::optional<double> first_ringing;

  private:
    struct Window {
        std::vector<double> x;
        std::vector<double> u;

        void push(double position, double sample);
        void keep_last(std::size_t count);
    };

    void keep_near_limits(double x, double u);
    [[nodiscard]] double unexplained_near(const Window& window, double from, double to) const;
    void look_for_ringing();
    double clip(double from, double to, Account& own, std::vector<double>& sums);

    const StretchOptions& options_;
    const samples::Axis& axis_;
    Limits limits_;
    bool clips_;
    std::optional<Stretch> inner_;  // the samples within the limits
    std::pair<double, double> inner_ends_;
    std::pair<double, double> ends_;
    Window all_;  // if cumulative
    Window near_start_;
    Window near_end_;
    std::size_t past_start_ = 0;
    std::size_t past_end_ = 0;
    std::vector<std::size_t> slots_;
};

}  // namespace byparts::integration
