// Public. Integrals of functions that are singular at an end, inside, or on a closed curve.
//
// A function takes x, or x and its signed distance from the nearer end or the singular point. The distance
// keeps the digits that x - a would lose.
#pragma once

#include "byparts/integrate.hpp"

namespace byparts {

template <class Real>
struct QuadraturePoint {
    Real x;
    Real weight;
    Real distance;  ///< x - a in the first half, and x - b in the second.
};

namespace detail {

template <class Real>
std::vector<QuadraturePoint<Real>> points_between(const Scheme<Real>& left, const Scheme<Real>& right,
                                                  const Real& a, const Real& b, std::size_t count) {
    const std::size_t first = std::max(left.weights.size(), left.first_even_node());
    const std::size_t last = std::max(right.weights.size(), right.first_even_node());
    require_nodes(count, std::max(first + last, left.first_even_node() + right.first_even_node() + 1));
    const Real h =
        (b - a) / (left.node(left.first_even_node()) + right.node(count - 1 - left.first_even_node()));
    require_spacing(h);
    std::vector<QuadraturePoint<Real>> points;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_left = i < std::clamp(count / 2, first, count - last);
        const Scheme<Real>& rule = is_left ? left : right;
        const std::size_t depth = is_left ? i : count - 1 - i;
        const Real weight = depth < rule.weights.size() ? rule.weights[depth] : Real(1);
        const Real distance = (is_left ? h : Real(-h)) * rule.node(depth);
        if (weight != Real(0)) points.push_back({(is_left ? a : b) + distance, h * weight, distance});
    }
    return points;
}

template <class Real, class Function>
auto value_at(Function& f, const QuadraturePoint<Real>& point) {
    if constexpr (std::is_invocable_v<Function&, const Real&, const Real&>) {
        return f(point.x, point.distance);
    } else {
        return f(point.x);
    }
}

template <class Real, class Function>
auto sum_over(const std::vector<QuadraturePoint<Real>>& points, Function& f) {
    using Result = decltype(value_at(f, points.front()));
    using T = std::conditional_t<std::is_convertible_v<Result, Real>, Real, Result>;
    CompensatedSum<T> total;
    for (const QuadraturePoint<Real>& point : points)
        total.add(real_t<T>(point.weight) * T(value_at(f, point)));
    return total.value();
}

}  // namespace detail

/// The points of `count` nodes on [a, b], with a rule of its own at each end. Those of weight 0 are left out.
template <class Real = double, class Left, class Right>
std::vector<QuadraturePoint<Real>> quadrature_points(const Left& left, const Right& right,
                                                     const real_t<Real>& a, const real_t<Real>& b,
                                                     std::size_t count) {
    if (scheme<Real>(left).two_sided || scheme<Real>(right).two_sided)
        throw Error(
            "a two-sided rule is for a singular point inside an interval or on a closed curve, not for an "
            "end");
    return detail::points_between<Real>(scheme<Real>(left), scheme<Real>(right), a, b, count);
}

/// The points of one period around a singular point c. They lie within about half a period of it.
template <class Real = double, class Rule>
std::vector<QuadraturePoint<Real>> periodic_points(const Rule& rule, const real_t<Real>& c,
                                                   const real_t<Real>& period, std::size_t count) {
    auto points =
        detail::points_between<Real>(scheme<Real>(rule), scheme<Real>(rule), Real(0), period, count);
    for (QuadraturePoint<Real>& point : points) point.x = c + point.distance;
    return points;
}

/// The integral of f over [a, b], with a rule of its own at each end.
template <class Left, class Right, class Function, class A, class B, detail::if_table<Left> = 0,
          detail::if_table<Right> = 0>
auto integrate(const Left& left, const Right& right, Function&& f, const A& a, const B& b,
               std::size_t count) {
    using Real = detail::floating_t<std::common_type_t<A, B>>;
    return detail::sum_over(quadrature_points<Real>(left, right, Real(a), Real(b), count), f);
}

/// The integral over one period of f, which is singular at c.
template <class Rule, class Function, class C, class Period>
auto integrate_periodic(const Rule& rule, Function&& f, const C& c, const Period& period, std::size_t count) {
    using Real = detail::floating_t<std::common_type_t<C, Period>>;
    return detail::sum_over(periodic_points<Real>(rule, Real(c), Real(period), count), f);
}

/// The integral over [a, b] of f, which is singular at c inside. Each side of c has `count` nodes, and every
/// distance is from c. A two-sided rule needs sides of one length, so the rest of the longer takes `count`
/// more.
template <class Singular, class Regular, class Function, class A, class C, class B>
auto integrate_across(const Singular& singular, const Regular& regular, Function&& f, const A& a, const C& c,
                      const B& b, std::size_t count) {
    using Real = detail::floating_t<std::common_type_t<A, C, B>>;
    const Real before = Real(c) - Real(a);
    const Real after = Real(b) - Real(c);
    if (!(before > Real(0) && after > Real(0)))
        throw Error("the singular point must lie inside the interval");
    const Scheme<Real>& inner = scheme<Real>(singular);
    const Scheme<Real>& outer = scheme<Real>(regular);
    if (outer.two_sided) throw Error("the rule for the two ends cannot be two-sided");
    std::vector<QuadraturePoint<Real>> points;
    for (const int side : {-1, 1}) {
        const auto add = [&](const Scheme<Real>& first, const Real& from, const Real& to) {
            for (const QuadraturePoint<Real>& point : detail::points_between(first, outer, from, to, count))
                points.push_back({Real(c) + Real(side) * point.x, point.weight, Real(side) * point.x});
        };
        const Real reach = side < 0 ? before : after;
        const Real shared = inner.two_sided ? std::min(before, after) : reach;
        add(inner, Real(0), shared);
        if (shared < reach) add(outer, shared, reach);
    }
    return detail::sum_over(points, f);
}

}  // namespace byparts
