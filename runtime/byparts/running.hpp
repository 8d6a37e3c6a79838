// Public. Integrals that grow: up to each sample, and over a stream.
#pragma once

#include <optional>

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

/// An end at node k is corrected from the samples behind it. Where those are too few it is corrected from the
/// samples ahead, as the start of an integral that is subtracted.
template <class Real, class View>
std::vector<sample_t<View>> running_sums(const Scheme<Real>& rule, const View& samples, const Real& h) {
    using T = sample_t<View>;
    const std::size_t width = rule.weights.size();
    std::vector<T> head;
    for (std::size_t i = 0; i < std::min(samples.size(), 2 * width); ++i) head.push_back(T(samples[i]));
    while (head.size() + 2 < 2 * width) extrapolate(head, width);
    const auto correction = [&](const auto& sample) {
        T total(0);
        for (std::size_t v = 0; v < width; ++v)
            total = total + Real(rule.weights[v] - Real(1)) * T(sample(v));
        return total;
    };
    const T start = correction([&](std::size_t v) { return head[v]; });
    CompensatedSum<T> before;
    std::vector<T> integrals(samples.size(), T(0));
    for (std::size_t k = 1; k < samples.size(); ++k) {
        before.add(T(samples[k - 1]));
        const T end = k + 1 < width
                          ? T(-correction([&](std::size_t v) { return head[k + v]; }))
                          : T(T(samples[k]) + correction([&](std::size_t v) { return samples[k - v]; }));
        integrals[k] = h * (before.value() + (start + end));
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
