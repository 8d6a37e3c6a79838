// Public. An integral with an estimate of its error. It is an estimate, not a bound.
#pragma once

#include <cmath>

#include "byparts/integrate.hpp"

namespace byparts {

template <class T>
struct Estimate {
    T value;
    real_t<T> error;  ///< Infinite if the samples are too few to tell.
};

namespace detail {

template <class T>
real_t<T> magnitude(const T& x) {
    using std::abs;
    return abs(x);
}

/// The size of the derivative of a degree at one end, from the divided differences over two windows.
/// They are added, since either may happen to vanish.
template <class Real, class Sample>
Real end_derivative(const Scheme<Real>& rule, std::size_t degree, const Sample& sample) {
    std::vector<decltype(sample(0))> differences;
    for (std::size_t i = 0; i < degree + 2; ++i) differences.push_back(sample(i));
    for (std::size_t k = 1; k <= degree; ++k, differences.pop_back()) {
        for (std::size_t i = 0; i + 1 < differences.size(); ++i)
            differences[i] =
                (differences[i + 1] - differences[i]) * Real(Real(k) / (rule.node(i + k) - rule.node(i)));
    }
    return magnitude(differences[0]) + magnitude(differences[1]);
}

/// The alternating sum, tapered as in Euler's transform so that smooth ends add almost nothing. It sees what
/// the ends cannot: a kink, or a feature that the grid barely resolves.
template <class View>
spacing_t<View> roughness(const View& samples, std::size_t first, std::size_t count,
                          std::size_t taper_length) {
    using T = sample_t<View>;
    using Real = real_t<T>;
    std::vector<Real> taper(taper_length + 1, Real(1));
    for (std::size_t pass = 0; pass < taper_length; ++pass) {
        for (std::size_t i = taper_length; i > 0; --i) taper[i] = (taper[i] + taper[i - 1]) / Real(2);
        taper[0] = taper[0] / Real(2);
    }
    const auto rise = [&](std::size_t depth) { return taper[std::min(depth, taper_length)]; };
    return magnitude(sum_terms<T>(0, count, [&](std::size_t i) {
        return T(Real(Real(i % 2 == 0 ? 1 : -1) * (rise(i) + rise(count - 1 - i) - Real(1))) *
                 T(samples[first + i]));
    }));
}

template <class Real, class View>
Estimate<sample_t<View>> estimated(const Scheme<Real>& rule, const View& samples, const Real& h) {
    using T = sample_t<View>;
    const std::size_t count = samples.size();
    const std::size_t uneven = rule.first_even_node();
    const auto order = static_cast<std::size_t>(rule.order);
    const T value = h * weighted_sum(rule, samples, count);
    if (count < order + 1 + uneven || count <= 2 * uneven)
        return {value, std::numeric_limits<Real>::infinity()};
    const Real ends =
        end_derivative(rule, order - 1, [&](std::size_t i) { return T(samples[i]); }) +
        end_derivative(rule, order - 1, [&](std::size_t i) { return T(samples[count - 1 - i]); });
    const Real size = sum_terms<Real>(0, count, [&](std::size_t i) {
        return Real(magnitude(rule.weight(i, count)) * magnitude(T(samples[i])));
    });
    const Real rough =
        roughness(samples, uneven, count - 2 * uneven, std::min(order + 2, count - 2 * uneven - 1));
    return {value, magnitude(h) * (magnitude(rule.error_constant) * ends + rough +
                                   Real(2) * std::numeric_limits<Real>::epsilon() * size)};
}

}  // namespace detail

/// The error is the leading term of the Euler-Maclaurin series, from differences of the samples, about
/// doubled; plus what the samples show of unresolved features; plus round-off.
template <class Table, class Range>
Estimate<sample_t<Range>> integrate_with_error(const Table& table, const Range& samples,
                                               const spacing_t<Range>& h) {
    const auto& rule = scheme<spacing_t<Range>>(table);
    detail::require_spacing(h);
    detail::require_nodes(std::size(samples), rule.least_samples());
    return detail::estimated(rule, detail::view_of(samples), h);
}

template <class Range>
Estimate<sample_t<Range>> integrate_with_error(const Range& samples, const spacing_t<Range>& h) {
    const auto view = detail::view_of(samples);
    detail::require_spacing(h);
    return detail::estimated(detail::automatic_rule<spacing_t<Range>>(view.size()), view, h);
}

}  // namespace byparts
