// Public. Integrals that grow: up to each sample, and over a stream.
#pragma once

#include <optional>
#include <utility>

#include "byparts/integrate.hpp"

namespace byparts {
namespace detail {

/// Appends the next value of the polynomial through the last `points` values.
template <class T>
void extrapolate(std::vector<T>& values, std::size_t points) {
    std::vector<T> differences(values.end() - static_cast<std::ptrdiff_t>(points), values.end());
    T next(0);
    for (; !differences.empty(); differences.pop_back()) {
        next = next + differences.back();
        for (std::size_t i = 0; i + 1 < differences.size(); ++i)
            differences[i] = differences[i + 1] - differences[i];
    }
    values.push_back(next);
}

/// The correction of the trapezoid rule at an end inside the samples is the sum of c[j] (u(k + j + 1) - u(k -
/// j - 1)). In central differences it is 1 / D - mu / delta, and D = mu delta sum_m (-1)^m m!^2 / (2 m + 1)!
/// delta^(2 m).
template <class Real>
std::vector<Real> centred_correction(std::size_t reach) {
    std::vector<Real> series{Real(1)};
    std::vector<Real> reciprocal{Real(1)};
    std::vector<Real> difference(reach + 2, Real(0));  // mu delta^(2 m - 1), from its centre on
    std::vector<Real> taps(reach, Real(0));
    difference[1] = Real(1) / Real(2);
    Real term(1);
    for (std::size_t m = 1; m <= reach; ++m) {
        const Real next = -term * Real(m) / Real(4 * m + 2);
        series.push_back(next + std::exchange(term, next) / Real(4));
        reciprocal.push_back(Real(0));
        for (std::size_t j = 1; j <= m; ++j) reciprocal[m] = reciprocal[m] - series[j] * reciprocal[m - j];
        const std::vector<Real> before = difference;
        for (std::size_t j = 1; j <= reach; ++j) {
            taps[j - 1] = taps[j - 1] + reciprocal[m] * before[j];
            difference[j] = before[j - 1] - Real(2) * before[j] + before[j + 1];
        }
    }
    return taps;
}

/// The start has the rule's weights, and so has the last end. The other ends are centred, which rings least.
/// Where that needs samples past the boundary they are extrapolated; at high orders that would magnify noise,
/// so the rule corrects those ends too, from the inner side.
template <class Real, class View>
std::vector<sample_t<View>> running_sums(const Scheme<Real>& rule, const View& samples, const Real& h) {
    using T = sample_t<View>;
    constexpr std::size_t most_extrapolated = 9;
    const std::size_t count = samples.size();
    const auto reach = static_cast<std::size_t>(std::max(rule.order - 1, 0) / 2);
    const std::size_t points = std::min(2 * reach + 1, count);
    const std::vector<Real> taps = centred_correction<Real>(reach);
    std::vector<T> before;
    std::vector<T> after;
    for (std::size_t i = 0; i < points && points <= most_extrapolated; ++i) {
        before.push_back(T(samples[points - 1 - i]));
        after.push_back(T(samples[count - points + i]));
    }
    for (std::size_t j = 0; j < reach && points <= most_extrapolated; ++j) {
        extrapolate(before, points);
        extrapolate(after, points);
    }
    const auto centred = [&](std::size_t k) {
        T total = T(samples[k]) / Real(2);
        for (std::size_t j = 1; j <= reach; ++j) {
            const T ahead = k + j < count ? T(samples[k + j]) : after[points + k + j - count];
            total =
                total + taps[j - 1] * T(ahead - (j <= k ? T(samples[k - j]) : before[points + j - k - 1]));
        }
        return total;
    };
    const auto by_rule = [&](std::size_t k, bool forward) {
        T total(0);
        for (std::size_t v = 0; v < rule.weights.size(); ++v)
            total = total + Real(rule.weights[v] - Real(1)) * T(samples[forward ? k + v : k - v]);
        return forward ? T(-total) : T(total + T(samples[k]));
    };
    const T start = by_rule(0, true);
    CompensatedSum<T> sum;
    std::vector<T> integrals(count, T(0));
    for (std::size_t k = 1; k < count; ++k) {
        sum.add(T(samples[k - 1]));
        const bool is_centred = k + 1 < count && (!before.empty() || std::min(k, count - 1 - k) >= reach);
        integrals[k] =
            h * (sum.value() + ((is_centred ? centred(k) : by_rule(k, 2 * k + 1 < count)) - start));
    }
    return integrals;
}

}  // namespace detail

/// The integral from the first sample to each, at the table's full order. The last is `integrate`, to
/// round-off.
template <class Table, class Range>
std::vector<sample_t<Range>> cumulative_integral(const Table& table, const Range& samples,
                                                 const spacing_t<Range>& h) {
    const auto& rule = scheme<spacing_t<Range>>(table);
    if (rule.first_even_node() > 0 || rule.node(0) != spacing_t<Range>(0))
        throw Error("a running integral needs a table on the nodes 0, 1, 2, ...");
    detail::require_spacing(h);
    detail::require_nodes(std::size(samples), rule.least_samples());
    return detail::running_sums(rule, detail::view_of(samples), h);
}

template <class Range>
std::vector<sample_t<Range>> cumulative_integral(const Range& samples, const spacing_t<Range>& h) {
    const auto view = detail::view_of(samples);
    detail::require_spacing(h);
    return detail::running_sums(detail::automatic_rule<spacing_t<Range>>(view.size()), view, h);
}

/// The integral of a stream of unknown length, in constant memory.
template <class T = double>
class Accumulator {
  public:
    using Real = real_t<T>;

    /// Picks the rule as `integrate` does.
    explicit Accumulator(const Real& h) : h_(h) { detail::require_spacing(h); }

    template <class Table>
    Accumulator(const Table& table, const Real& h) : Accumulator(h) {
        rule_ = scheme<Real>(table);
    }

    void push(const T& sample) {
        constexpr std::size_t batch = 4096;
        recent_.push_back(sample);
        if (recent_.size() < batch || recent_.size() < batch + rule().least_samples()) return;
        // However long the stream becomes, these samples are clear of its end.
        settled_.add(detail::weighted_sum(rule(), Strided<T>(recent_.data(), batch),
                                          Block(settled_count_, batch, count())));
        recent_.erase(recent_.begin(), recent_.begin() + batch);
        settled_count_ += batch;
    }

    template <class Range>
    void push_all(const Range& samples) {
        const auto view = detail::view_of(samples);
        for (std::size_t i = 0; i < view.size(); ++i) push(T(view[i]));
    }

    [[nodiscard]] std::size_t count() const { return settled_count_ + recent_.size(); }

    /// The integral if the stream ended here. More samples may follow.
    [[nodiscard]] T value() const {
        if (rule_) detail::require_nodes(count(), rule_->least_samples());
        detail::CompensatedSum<T> total = settled_;
        total.add(detail::weighted_sum(rule(), detail::view_of(recent_),
                                       Block(settled_count_, recent_.size(), count())));
        return h_ * total.value();
    }

  private:
    [[nodiscard]] const Scheme<Real>& rule() const {
        return rule_ ? *rule_ : detail::automatic_rule<Real>(count());
    }

    Real h_;
    std::optional<Scheme<Real>> rule_;
    detail::CompensatedSum<T> settled_;
    std::size_t settled_count_ = 0;
    std::vector<T> recent_;
};

}  // namespace byparts
