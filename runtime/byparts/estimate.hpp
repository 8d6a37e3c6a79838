// Public. An integral with an estimate of its error. It is an estimate, not a bound.
#pragma once

#include "byparts/detail/error_watch.hpp"
#include "byparts/integrate.hpp"

namespace byparts {

template <class T>
struct Estimate {
    T value;
    real_t<T> error;  ///< Infinite if the samples are too few to tell.
};

enum class Look { smooth, periodic, rough };

/// Rough samples have noise, a kink or a singularity, or the grid does not resolve them.
struct Advice {
    Look look;
    int order;  ///< The lowest that does about as well as any.
};

namespace detail {

template <class View>
ErrorWatch<sample_t<View>> watched(const Scheme<spacing_t<View>>& rule, const View& samples) {
    ErrorWatch<sample_t<View>> watch(rule);
    for (std::size_t i = 0; i < samples.size(); ++i) watch.push(sample_t<View>(samples[i]));
    return watch;
}

template <class Real, class View>
Estimate<sample_t<View>> estimated(const Scheme<Real>& rule, const View& samples, const Real& h) {
    return {h * weighted_sum(rule, samples, samples.size()),
            magnitude(h) * watched(rule, samples).error(rule)};
}

template <class T, class Real>
Advice advice(const ErrorWatch<T>& watch, const Scheme<Real>& rule) {
    const Real error = watch.error(rule);
    if (rule.order <= 2 || !is_finite(error)) return {Look::smooth, rule.order};
    if (Real(10) * watch.periodic_error(true) < error) return {Look::periodic, 2};
    // Rounding in print limits every rule too, but at a level that troubles nobody.
    if (error < watch.size() / Real(100'000)) return {Look::smooth, rule.order};
    for (const std::size_t count : {2, 3, 5, 7}) {
        const Scheme<Real>& lower = automatic_rule<Real>(count);
        if (lower.order < rule.order && watch.error(lower) < Real(2) * error)
            return {Look::rough, lower.order};
    }
    return {Look::smooth, rule.order};
}

}  // namespace detail

/// Which order suits these samples, of those that `integrate` has without a table.
template <class Range>
Advice advise(const Range& samples) {
    const auto view = detail::view_of(samples);
    const auto& rule = detail::automatic_rule<spacing_t<Range>>(view.size());
    return detail::advice(detail::watched(rule, view), rule);
}

/// The error is the leading term of the Euler-Maclaurin series, from differences of the samples; plus what
/// they show of singular ends, noise and unresolved features; plus round-off.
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
