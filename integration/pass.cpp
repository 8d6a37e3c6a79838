#include "byparts/integration/pass.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/mapped.hpp"
#include "byparts/running.hpp"

namespace byparts::integration {
namespace {

using exact::fail;
using Samples = std::vector<double>;

class Pass {
  public:
    Pass(samples::Source& source, const IntegrationJob& job, const std::optional<Method>& chosen)
        : source_(source),
          job_(job),
          chosen_(chosen),
          windows_(job.columns.size()),
          sums_(job.columns.size()) {
        if (chosen) margin_ = std::max(margin_, chosen->scheme.least_nodes());
    }

    Integration run() {
        constexpr std::size_t batch = 8192;
        std::vector<int> wanted = job_.columns;
        if (job_.x_column) wanted.insert(wanted.begin(), *job_.x_column);
        Samples row(wanted.size());
        while (source_.next(wanted, row.data(), job_.x_column ? &digits_ : nullptr)) {
            if (job_.x_column) add_position(row.front());
            for (std::size_t c = 0; c < windows_.size(); ++c)
                windows_[c].push_back(row[c + (job_.x_column ? 1 : 0)]);
            if (++count_ - settled_ == batch + margin_ && !job_.cumulative) settle(batch);
        }
        if (count_ < 2)
            fail("too few samples: an integral needs at least 2, but there {}",
                 count_ == 0 ? "are none" : "is 1");
        judge_positions();
        Integration result{count_, job_.x_column ? judge_.grading() : Grading::even,
                           job_.x_column ? judge_.mean_step() : job_.step, judge_.roughest()};
        if (const auto& chosen = chosen_; job_.x_column && chosen && chosen->scheme.first_even_node() > 0) {
            if (chosen->scheme.derivative != 1)
                fail("a rule on uneven nodes takes --dx, the spacing between its closures, and not --x");
            result.grading = Grading::smooth;
        }
        if (result.grading == Grading::even) {
            finish_even(result);
        } else {
            finish_mapped(result);
        }
        return result;
    }

  private:
    void add_position(double x) {
        if (count_ == 1) rising_ = x > positions_.back();
        if (count_ > 0 && (x == positions_.back() || (x > positions_.back()) != rising_))
            fail(
                "{}: x is {} after {}, but it must rise or fall all the way; if it is printed too coarsely, "
                "give --dx",
                source_.place(), x, positions_.back());
        positions_.push_back(x);
    }

    /// Late, so that the first positions are judged by the digits of many: 0 and 0.5 may stand for 0.000 and
    /// 0.500.
    void judge_positions() {
        for (; job_.x_column && judged_ < count_; ++judged_)
            judge_.add(positions_[positions_.size() - (count_ - judged_)], digits_);
    }

    /// The next `size` samples, with all that the windows hold around them as a halo.
    [[nodiscard]] Block block(std::size_t size) const {
        return {settled_, size, count_, windows_.front().size() - (count_ - settled_),
                count_ - settled_ - size};
    }

    /// However long the file becomes, these samples are clear of its end.
    void settle(std::size_t size) {
        exact::report_progress(fmt::format("read {} samples", count_));
        judge_positions();
        if (job_.x_column && !graded_) {
            graded_ = graded_method(chosen_, count_);
            trapezoid_ = Method{"the trapezoid rule", graded_method({}, 2).scheme};
        }
        const Scheme<double>& even = chosen_ ? chosen_->scheme : detail::automatic_rule<double>(count_);
        for (std::size_t c = 0; c < windows_.size(); ++c) {
            sums_[c].even.add(integrate(even, windows_[c], 1.0, block(size)));
            if (!job_.x_column) continue;
            sums_[c].smooth.add(integrate_mapped(graded_->scheme, windows_[c], positions_, block(size)));
            sums_[c].irregular.add(
                integrate_mapped(trapezoid_->scheme, windows_[c], positions_, block(size)));
        }
        settled_ += size;
        const auto shorten = [&](Samples& window) {
            window.erase(window.begin(),
                         window.end() - static_cast<std::ptrdiff_t>(std::min(window.size(), 2 * margin_)));
        };
        std::for_each(windows_.begin(), windows_.end(), shorten);
        shorten(positions_);
    }

    void finish_even(Integration& result) {
        const std::optional<Method>& chosen = chosen_;
        const Scheme<double>& rule = chosen ? chosen->scheme : detail::automatic_rule<double>(count_);
        result.method = chosen ? chosen->description : "Gregory's non-negative rule";
        result.order = rule.order;
        for (std::size_t c = 0; c < windows_.size(); ++c) {
            const Samples& window = windows_[c];
            sums_[c].even.add(chosen || settled_ > 0 ? integrate(rule, window, 1.0, block(count_ - settled_))
                                                     : integrate(window, 1.0));
            result.integrals.push_back(result.step * sums_[c].even.value());
            if (job_.cumulative)
                result.running.push_back(chosen ? cumulative_integral(rule, window, result.step)
                                                : cumulative_integral(window, result.step));
        }
        for (std::size_t i = positions_.size(); job_.cumulative && i < count_; ++i)
            positions_.push_back(static_cast<double>(i) * result.step);
        result.positions = std::move(positions_);
    }

    void finish_mapped(Integration& result) {
        const bool smooth = result.grading == Grading::smooth;
        const Method method = !smooth   ? Method{"the trapezoid rule", graded_method({}, 2).scheme}
                              : graded_ ? *graded_
                                        : graded_method(chosen_, job_.cumulative ? count_ / 2 : count_);
        result.method = method.description + (smooth ? ", as u^T Q x" : "");
        result.order = method.scheme.order;
        for (std::size_t c = 0; c < windows_.size(); ++c) {
            detail::CompensatedSum<double>& sum = smooth ? sums_[c].smooth : sums_[c].irregular;
            sum.add(integrate_mapped(method.scheme, windows_[c], positions_, block(count_ - settled_)));
            result.integrals.push_back(sum.value());
            if (job_.cumulative)
                result.running.push_back(smooth ? cumulative_mapped(method.scheme, windows_[c], positions_)
                                                : running_trapezoid(windows_[c]));
        }
        result.positions = std::move(positions_);
    }

    [[nodiscard]] Samples running_trapezoid(const Samples& u) const {
        Samples integrals{0};
        detail::CompensatedSum<double> sum;
        for (std::size_t i = 1; i < u.size(); ++i) {
            sum.add((u[i - 1] + u[i]) * (positions_[i] - positions_[i - 1]) / 2);
            integrals.push_back(sum.value());
        }
        return integrals;
    }

    struct Sums {
        detail::CompensatedSum<double> even;
        detail::CompensatedSum<double> smooth;
        detail::CompensatedSum<double> irregular;
    };

    samples::Source& source_;
    const IntegrationJob& job_;
    const std::optional<Method>& chosen_;
    std::optional<Method> graded_;
    std::optional<Method> trapezoid_;
    std::size_t margin_ = 128;  // more than any closure of the catalogue reads
    std::vector<Samples> windows_;
    Samples positions_;
    std::vector<Sums> sums_;
    samples::Digits digits_;
    SpacingJudge judge_;
    bool rising_ = true;
    std::size_t count_ = 0;
    std::size_t settled_ = 0;
    std::size_t judged_ = 0;
};

}  // namespace

Integration integrate_source(samples::Source& source, const IntegrationJob& job,
                             const std::optional<Method>& chosen) {
    return Pass(source, job, chosen).run();
}

}  // namespace byparts::integration
