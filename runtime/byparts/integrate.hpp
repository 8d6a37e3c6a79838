// Public. Integrals of evenly spaced samples, and of functions.
#pragma once

#include "byparts/detail/automatic.hpp"
#include "byparts/detail/kernels.hpp"

namespace byparts {
namespace detail {

/// The integral for spacing 1. The ends may overlap if the line has at least as many nodes as there are
/// weights.
template <class Real, class View>
sample_t<View> weighted_sum(const Scheme<Real>& rule, const View& samples, const Block& block) {
    using T = sample_t<View>;
    const std::size_t width = rule.weights.size();
    const std::size_t first = std::clamp(width, block.offset, block.end());
    const std::size_t last = std::clamp(block.total - width, first, block.end());
    if (block.size == block.total && 2 * width < block.total) {
        T ends(0);
        for (std::size_t i = 0; i < width; ++i)
            ends = ends + rule.weights[i] * T(T(samples[block.before + i]) +
                                              T(samples[block.position(block.total - 1 - i)]));
        return ends + sum_range(samples, block.position(first), block.position(last));
    }
    CompensatedSum<T> total;
    const auto add_end = [&](std::size_t i) {
        const std::size_t mirror = block.total - 1 - i;
        const Real weight = std::max(i, mirror) < width
                                ? Real(rule.weights[i] + rule.weights[mirror] - Real(1))
                                : rule.weight(i, block.total);
        total.add(weight * T(samples[block.position(i)]));
    };
    for (std::size_t i = block.offset; i < first; ++i) add_end(i);
    if (first < last) total.add(sum_range(samples, block.position(first), block.position(last)));
    for (std::size_t i = last; i < block.end(); ++i) add_end(i);
    return total.value();
}

}  // namespace detail

/// A block's share of the integral over its line. It needs no halo, and skips one.
template <class Table, class Range, detail::if_table<Table> = 0>
sample_t<Range> integrate(const Table& table, const Range& samples, const spacing_t<Range>& h,
                          const Block& block) {
    const auto& rule = scheme<spacing_t<Range>>(table);
    const auto view = detail::view_of(samples);
    detail::require_spacing(h);
    detail::require_nodes(block, rule.least_samples());
    detail::require_size(view.size(), block.stored(), "the block's array");
    return h * detail::weighted_sum(rule, view, block);
}

/// The integral of samples on the table's nodes with spacing h.
template <class Table, class Range, detail::if_table<Table> = 0>
sample_t<Range> integrate(const Table& table, const Range& samples, const spacing_t<Range>& h) {
    return integrate(table, samples, h, Block(std::size(samples)));
}

/// The order of the rule that the next function picks.
inline int automatic_order(std::size_t count) { return detail::automatic_rule<double>(count).order; }

/// Picks a rule with positive weights, of order 8 if there are enough samples. Any count from 2 will do.
template <class Range>
sample_t<Range> integrate(const Range& samples, const spacing_t<Range>& h) {
    const auto view = detail::view_of(samples);
    detail::require_spacing(h);
    return h * detail::weighted_sum(detail::automatic_rule<spacing_t<Range>>(view.size()), view, view.size());
}

/// The integral of f over [a, b], from `count` nodes. An open rule does not evaluate f at a or b.
template <class Table, class Function, class A, class B, detail::if_table<Table> = 0>
auto integrate(const Table& table, Function&& f, const A& a, const B& b, std::size_t count) {
    using Real = detail::floating_t<std::common_type_t<A, B>>;
    using Result = std::decay_t<decltype(f(std::declval<const Real&>()))>;
    using T = std::conditional_t<std::is_convertible_v<Result, Real>, Real, Result>;
    const Scheme<Real>& rule = scheme<Real>(table);
    const Real h = grid_spacing<Real>(rule, Real(a), Real(b), count);
    detail::require_spacing(h);
    detail::CompensatedSum<T> total;
    for (std::size_t i = 0; i < count; ++i) {
        const Real distance = rule.node(std::min(i, count - 1 - i));
        const Real weight = rule.weight(i, count);
        if (weight == Real(0) && distance == Real(0)) continue;
        const Real x = 2 * i < count ? Real(Real(a) + h * distance) : Real(Real(b) - h * distance);
        total.add(real_t<T>(weight) * T(f(x)));
    }
    return T(real_t<T>(h) * total.value());
}

/// The integrals along one axis of an array. The result has the other axes, in their order.
template <class Table, class Range>
std::vector<sample_t<Range>> integrate_along(const Table& table, const Range& array, const Shape& shape,
                                             std::size_t axis, const spacing_t<Range>& h) {
    using T = sample_t<Range>;
    using Real = real_t<T>;
    const Scheme<Real>& rule = scheme<Real>(table);
    const detail::Slabs slabs(shape, axis);
    const Block& block = shape[axis];
    detail::require_spacing(h);
    detail::require_nodes(block, rule.least_samples());
    const detail::Contiguous<T> values(array, slabs.elements, "the array", shape.back().stored());

    std::vector<T> result;
    std::vector<T> partial(slabs.inner);
    std::vector<detail::Summand<T, Real>> summands;
    for (std::size_t slab = 0; slab < slabs.outer; ++slab) {
        const T* first = values.data() + slab * block.stored() * slabs.inner;
        if (slabs.inner == 1) {
            result.push_back(h * detail::weighted_sum(rule, Strided<T>(first, block.stored()), block));
            continue;
        }
        // A few rows at a time, so that memory is read in order.
        constexpr std::size_t rows_at_once = 8;
        std::vector<detail::CompensatedSum<T>> totals(slabs.inner);
        for (std::size_t i = block.offset; i < block.end(); summands.clear()) {
            for (; i < block.end() && summands.size() < rows_at_once; ++i)
                summands.push_back({first + block.position(i) * slabs.inner, rule.weight(i, block.total)});
            detail::combine(summands, partial.data(), slabs.inner);
            for (std::size_t k = 0; k < slabs.inner; ++k) totals[k].add(partial[k]);
        }
        for (const auto& total : totals) result.push_back(h * total.value());
    }
    return result;
}

}  // namespace byparts
