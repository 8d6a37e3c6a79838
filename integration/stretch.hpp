// The integral over an unbroken run of samples, in one pass. Which kind of grid they have is known only at
// the end, so each kind's sum is kept.
#pragma once

#include "byparts/estimate.hpp"
#include "byparts/integration/methods.hpp"
#include "byparts/integration/spacing.hpp"

namespace byparts::integration {

struct StretchOptions {
    std::optional<Method> chosen;
    std::optional<double> step;  ///< If the grid is known to be even.
    /// True takes the positions for even, and false as they are written. By default they are snapped on
    /// evidence.
    std::optional<bool> snap;
    bool periodic = false;
    bool cumulative = false;

    /// Of the polynomials on irregular nodes.
    [[nodiscard]] int local_points() const;
};

/// How a stretch was integrated.
struct Account {
    std::size_t count = 0;
    Grading grading = Grading::even;
    double step = 0;  ///< If it is even.
    bool snapped = false;
    std::string method;
    int order = 0;  ///< The lowest anywhere.
    std::size_t lowered =
        0;  ///< The number of intervals on which the order was lowered, to keep the weights positive,
    double first_lowered = 0;  ///< and where the first is.
    double error = 0;          ///< An estimate; infinite if the samples are too few to tell.
    Advice advice{Look::smooth, 0};
    bool looks_like_open_period = false;  ///< The first sample would follow the last.
};

class Stretch {
  public:
    /// Both must outlive it.
    Stretch(const StretchOptions& options, const samples::Axis& axis);

    void add(double x, double u) {
        if (!options_.step) x_.emplace_back(x);
        u_.emplace_back(u);
        if (++count_ - settled_ == batch + margin_ && !options_.cumulative) settle();
    }

    [[nodiscard]] std::size_t count() const { return count_; }

    /// It needs two samples. If cumulative, `running` gets the integral up to each. Throws InputError, or the
    /// runtime's Error.
    double finish(Account& account, std::vector<double>& running);

  private:
    static constexpr std::size_t batch = 8192;

    [[nodiscard]] Block block(std::size_t size) const;
    [[nodiscard]] const Scheme<double>& even_rule() const;
    void judge_positions();
    void settle();
    void add_mapped(std::size_t size, bool at_an_end);
    void add_local(std::size_t size, std::vector<double>* running);
    void watch(std::size_t size);
    [[nodiscard]] double round_off() const;
    double finish_even(Account& account, std::vector<double>& running);

    const StretchOptions& options_;
    const samples::Axis& axis_;
    std::size_t margin_ = 128;  // more than any closure of the catalogue reads
    std::vector<double> x_;     // from `margin_` before the first unsettled sample on
    std::vector<double> u_;
    std::size_t count_ = 0;
    std::size_t settled_ = 0;
    std::size_t judged_ = 0;
    SpacingJudge judge_;
    std::optional<Method> graded_;
    bool graded_is_positive_ = true;
    detail::CompensatedSum<double> even_;
    detail::CompensatedSum<double> smooth_;
    detail::CompensatedSum<double> local_;
    Account local_account_;
    detail::ErrorWatch<double> watch_;
    double uneven_error_ = 0;
};

}  // namespace byparts::integration
