// What the differences of a stream of samples say about the error of their integral, for spacing 1.
#pragma once

#include <cmath>

#include "byparts/detail/pack.hpp"
#include "byparts/scheme.hpp"

namespace byparts::detail {

template <class T>
real_t<T> magnitude(const T& x) {
    using std::abs;
    return abs(x);
}

/// A root of a sum of squares, which neither overflows nor underflows.
template <class Real>
class Length {
  public:
    void add(const Real& x) {
        if (scale_ < x) {
            sum_ = Real(1) + sum_ * Real(scale_ / x) * Real(scale_ / x);
            scale_ = x;
        } else if (!(scale_ == Real(0) && x == Real(0))) {
            sum_ = sum_ + Real(x / scale_) * Real(x / scale_);
        }
    }
    [[nodiscard]] Real value() const {
        using std::sqrt;
        return scale_ * sqrt(sum_);
    }

  private:
    Real scale_ = Real(0);
    Real sum_ = Real(0);
};

/// A difference of even degree, scaled so that white noise passes at its own size. It removes what the grid
/// resolves, and keeps noise, kinks and jumps.
template <class Real>
class HighPass {
  public:
    explicit HighPass(std::size_t even_degree) : degree(even_degree), taps_(degree / 2 + 1, Real(1)) {
        using std::sqrt;
        Real squares(1);
        for (std::size_t j = degree / 2; j > 0; --j) {
            taps_[j - 1] = -taps_[j] * Real(j) / Real(degree - j + 1);
            squares = squares + Real(2) * taps_[j - 1] * taps_[j - 1];
        }
        for (Real& tap : taps_) tap = tap / sqrt(squares);
    }

    /// Adds the windows that start at sample(0) to sample(count - 1).
    template <class Sample>
    void add_to(Length<Real>& length, std::size_t count, const Sample& sample) const {
        using T = std::decay_t<decltype(sample(0))>;
        for (std::size_t first = 0; first < count; ++first) {
            T total = taps_.back() * sample(first + degree / 2);
            for (std::size_t j = 0; j < degree / 2; ++j)
                total = total + taps_[j] * T(sample(first + j) + sample(first + degree - j));
            length.add(magnitude(total));
        }
    }

    /// The same for samples that lie side by side.
    template <class T>
    BYPARTS_KERNEL void add_to(Length<Real>& length, std::size_t count, const std::vector<T>& samples,
                               std::size_t start) const {
        constexpr std::size_t together = 8 * lanes_of<T>;
        std::size_t done = 0;
        for (std::array<T, together> totals; done + together <= count; done += together) {
            using P = Pack<T, together>;
            const T* const first = samples.data() + start + done;
            P total = P::load(first + degree / 2) * taps_.back();
            for (std::size_t j = 0; j < degree / 2; ++j)
                total = total + (P::load(first + j) + P::load(first + degree - j)) * taps_[j];
            total.store(totals.data());
            for (const T& value : totals) length.add(magnitude(value));
        }
        add_to(length, count - done, [&](std::size_t i) { return samples[start + done + i]; });
    }

    std::size_t degree;

  private:
    std::vector<Real> taps_;
};

/// It keeps both ends of the stream, and the roughness between them.
template <class T>
class ErrorWatch {
  public:
    using Real = real_t<T>;

    /// For this rule, and for those of lower order on even nodes.
    explicit ErrorWatch(const Scheme<Real>& rule)
        : uneven_(rule.first_even_node()),
          filter_(std::max<std::size_t>(32, static_cast<std::size_t>(rule.order) / 2 * 2 + 4)),
          kept_(3 * filter_.degree + 2 * uneven_) {}

    void push(const T& sample) {
        if (count_++ < kept_) head_.push_back(sample);
        recent_.push_back(sample);
        if (recent_.size() < batch + kept_) return;
        add_windows(rough_, batch);
        size_ = size_ + size_of_recent(batch);
        recent_.erase(recent_.begin(), recent_.begin() + batch);
    }

    /// The sum of the magnitudes.
    [[nodiscard]] Real size() const { return size_ + size_of_recent(recent_.size()); }

    /// Infinite if the samples are too few to tell.
    [[nodiscard]] Real error(const Scheme<Real>& rule) const {
        const auto order = static_cast<std::size_t>(rule.order);
        if (count_ < order + 1 + uneven_ || count_ <= 2 * uneven_ + 2)
            return std::numeric_limits<Real>::infinity();
        const auto first = [&](std::size_t i) { return head_[i]; };
        const auto last = [&](std::size_t i) { return recent_[recent_.size() - 1 - i]; };
        // A long filter cannot see near an end, so shorter ones take turns there.
        const std::size_t even = count_ - 2 * uneven_;
        Length<Real> rough;
        std::size_t degree = std::min(order / 2 * 2 + 2, (even - 1) / 2 * 2);
        for (; degree < filter_.degree && 3 * degree <= even; degree *= 2) {
            const HighPass<Real> filter(degree);
            filter.add_to(rough, degree / 2 + 1, [&](std::size_t i) { return first(uneven_ + i); });
            filter.add_to(rough, degree / 2 + 1, [&](std::size_t i) { return last(uneven_ + i); });
        }
        if (count_ <= kept_) {
            degree = std::min(degree, filter_.degree);
            HighPass<Real>(degree).add_to(rough, even - degree,
                                          [&](std::size_t i) { return first(uneven_ + i); });
        } else {
            rough.add(inner_roughness().value());
        }
        Real weights(0);
        for (std::size_t i = 0; i < std::min(rule.weights.size(), head_.size()); ++i)
            weights = weights + magnitude(rule.weights[i]) * (magnitude(first(i)) + magnitude(last(i)));
        return end_error(rule, first) + end_error(rule, last) + with_round_off(rough, weights);
    }

    /// Of the trapezoid rule, if the samples are one period. With `repeats`, the last is the first again.
    [[nodiscard]] Real periodic_error(bool repeats) const {
        const std::size_t period = count_ - (repeats ? 1 : 0);
        if (period < 3) return std::numeric_limits<Real>::infinity();
        const std::size_t degree = filter_.degree;
        const bool is_whole = count_ <= kept_;
        Length<Real> rough = is_whole ? Length<Real>() : inner_roughness();
        filter_.add_to(rough, is_whole ? period : degree, [&](std::size_t i) {
            if (is_whole) return head_[i % period];
            return i < degree ? recent_[recent_.size() - (count_ - period) - degree + i] : head_[i - degree];
        });
        return with_round_off(rough, Real(0)) +
               (repeats ? magnitude(T(recent_.back() - head_.front())) : Real(0));
    }

  private:
    static constexpr std::size_t batch = 1024;

    /// Noise moves the integral by its roughness, as a standard deviation.
    [[nodiscard]] Real with_round_off(const Length<Real>& rough, const Real& more) const {
        return Real(3) * rough.value() + std::numeric_limits<Real>::epsilon() * (size() + more);
    }

    [[nodiscard]] Real size_of_recent(std::size_t count) const {
        return sum_terms<Real>(0, count, [&](std::size_t i) { return magnitude(recent_[i]); });
    }

    void add_windows(Length<Real>& rough, std::size_t count) const {
        const std::size_t skipped = recent_.size() == count_ ? uneven_ : 0;
        filter_.add_to(rough, count - skipped, recent_, skipped);
    }

    [[nodiscard]] Length<Real> inner_roughness() const {
        Length<Real> rough = rough_;
        add_windows(rough, recent_.size() - filter_.degree - uneven_);
        return rough;
    }

    /// The leading term of the Euler-Maclaurin series, from two windows, since either may happen to vanish. A
    /// singularity or a thin layer shows as differences that stop falling, and then the end sample may be
    /// wrong by the least of them.
    template <class Sample>
    [[nodiscard]] Real end_error(const Scheme<Real>& rule, const Sample& sample) const {
        const auto order = static_cast<std::size_t>(rule.order);
        std::vector<T> differences;
        for (std::size_t i = 0; i < std::min(order + 3, count_ - uneven_); ++i)
            differences.push_back(sample(i));
        Real leading(0);
        Real least = std::numeric_limits<Real>::infinity();
        for (std::size_t k = 0; differences.size() > 1; ++k, differences.pop_back()) {
            const Real first = magnitude(differences[0]);
            const Real second = magnitude(differences[1]);
            if (k + 1 == order) leading = Real(2) * magnitude(rule.error_constant) * (first + second);
            if (k >= std::min<std::size_t>(order - 1, 3))
                least = std::min(least, Real(first + second / Real(2)));
            for (std::size_t i = 0; i + 1 < differences.size(); ++i)
                differences[i] = (differences[i + 1] - differences[i]) *
                                 Real(Real(k + 1) / (rule.node(i + k + 1) - rule.node(i)));
        }
        return leading + (rule.node(0) == Real(0) ? Real(Real(3) / Real(4)) : Real(2)) * least;
    }

    std::size_t uneven_;
    HighPass<Real> filter_;
    std::size_t kept_;
    std::size_t count_ = 0;
    std::vector<T> head_;
    std::vector<T> recent_;
    Length<Real> rough_;
    Real size_ = Real(0);
};

}  // namespace byparts::detail
