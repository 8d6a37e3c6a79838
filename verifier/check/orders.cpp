#include "byparts/verifier/check/orders.hpp"

#include <algorithm>

#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

template <class Number>
int leading_zeros(const std::vector<Number>& residuals) {
    const auto first =
        std::find_if(residuals.begin(), residuals.end(), [](const Number& x) { return !can_vanish(x); });
    return static_cast<int>(first - residuals.begin());
}

/// The orders, up to `most`, of rows first to last - 1.
template <class Number>
std::vector<int> row_orders(const Coefficients<Number>& table, int first, int last, int most) {
    const int d = derivative_degree(table.kind);
    std::vector<int> orders;
    for (const bool minus : {false, true}) {
        if (first == last || (minus && table.kind != Kind::upwind)) break;
        const auto residuals = row_residuals(table, minus, last, most + d);
        for (int i = first; i < last; ++i) orders.push_back(leading_zeros(residuals[i]) - d);
    }
    return orders;
}

}  // namespace

template <class Number>
Quadrature measure_quadrature(const Coefficients<Number>& table, int expected, int most) {
    for (int count = std::clamp(expected, 1, most);; count = std::min(count + count / 8 + 2, most)) {
        const std::vector<Number> residuals = quadrature_residuals(table, count);
        const int degree = std::min(leading_zeros(residuals), most - 1);
        if (degree < count) return {degree + 1, -centre(residuals[degree]) / Rational(factorial(degree))};
    }
}

template <class Number>
int measure_interior(const Coefficients<Number>& table, int most) {
    const int d = derivative_degree(table.kind);
    int order = leading_zeros(stencil_residuals(table, most + d)) - d;
    for (const int row_order :
         row_orders(table, table.width(), first_plain_row(table, table.half_stencil()), std::max(order, 0))) {
        order = std::min(order, row_order);
    }
    return order;
}

template <class Number>
std::vector<int> measure_rows(const Coefficients<Number>& table, int expected, int most) {
    for (int tried = std::min(expected + 1, most);; tried = std::min(2 * tried + 1, most)) {
        std::vector<int> orders = row_orders(table, 0, table.width(), tried);
        if (tried == most || *std::min_element(orders.begin(), orders.end()) < tried) return orders;
    }
}

template <class Number>
int measure_norm(const Coefficients<Number>& table, int order, int most) {
    const RationalVector stencil = central_stencil(order);
    auto residuals = norm_residuals(table, std::vector<Number>(stencil.begin(), stencil.end()), most);
    for (int tau = 0; tau <= most; ++tau) {
        if (leading_zeros(residuals[tau]) <= tau) return tau - 1;
    }
    return most;
}

template Quadrature measure_quadrature(const Coefficients<Rational>&, int, int);
template Quadrature measure_quadrature(const Coefficients<Enclosure>&, int, int);
template int measure_interior(const Coefficients<Rational>&, int);
template int measure_interior(const Coefficients<Enclosure>&, int);
template std::vector<int> measure_rows(const Coefficients<Rational>&, int, int);
template std::vector<int> measure_rows(const Coefficients<Enclosure>&, int, int);
template int measure_norm(const Coefficients<Rational>&, int, int);
template int measure_norm(const Coefficients<Enclosure>&, int, int);

}  // namespace byparts::exact
