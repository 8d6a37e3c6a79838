#include "byparts/verifier/check/orders.hpp"

#include <algorithm>

#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/quadrature.hpp"

namespace byparts::exact {
namespace {

template <class Number>
int leading_zeros(const std::vector<Number>& residuals) {
    const auto first =
        std::find_if(residuals.begin(), residuals.end(), [](const Number& x) { return !can_vanish(x); });
    return static_cast<int>(first - residuals.begin());
}

template <class Number>
int row_order(const Approximation<Number>& a, int i, int most) {
    return std::min(most, leading_zeros(a.errors(i, most + a.derivative)) - a.derivative);
}

template <class Number>
bool is_chosen(const Approximation<Number>& a, std::optional<Field> only) {
    return only ? a.field == only : a.field != Field::compatible_rows;
}

}  // namespace

template <class Number>
Quadrature measure_quadrature(const Check<Number>& c, int expected, int most) {
    for (int count = std::clamp(expected, 1, most);; count = std::min(count + count / 8 + 2, most)) {
        const std::vector<Number> residuals = quadrature_residuals(c.table.norm(), count);
        const int degree = std::min(leading_zeros(residuals), most - 1);
        if (degree < count) return {degree + 1, -centre(residuals[degree]) / Rational(factorial(degree))};
    }
}

template <class Number>
int measure_interior(const Check<Number>& c, int most, std::optional<Field> only) {
    for (const Approximation<Number>& a : c.approximations) {
        if (!is_chosen(a, only)) continue;
        for (int i = a.boundary_rows; i < a.first_plain_row() + a.matrix.period(); ++i)
            most = row_order(a, i, most);
    }
    return most;
}

template <class Number>
std::vector<int> measure_rows(const Check<Number>& c, int expected, int most, std::optional<Field> only) {
    // A variable coefficient is tested on powers up to the length of the stencil.
    if (c.table.kind().has(Field::blocks))
        most = std::min(most, std::max(c.claim.boundary_order, length(c.table.rows(Field::interior_block))));
    for (int tried = std::min(std::max(expected, 0) + 1, most);; tried = std::min(2 * tried + 1, most)) {
        std::map<std::pair<Field, int>, int> by_row;
        for (const Approximation<Number>& a : c.approximations) {
            for (int i = 0; i < a.boundary_rows && is_chosen(a, only); ++i) {
                int& order = by_row.try_emplace({a.field, i}, tried).first->second;
                order = row_order(a, i, order);
            }
        }
        std::vector<int> orders;
        for (const auto& [row, order] : by_row) orders.push_back(order);
        if (tried == most || *std::min_element(orders.begin(), orders.end()) < tried) return orders;
    }
}

template <class Number>
int measure_boundary_derivative(const Check<Number>& c) {
    const Approximation<Number>& d = c.boundary_stencils.front();
    return leading_zeros(d.errors(0, length(d.matrix.values(0)) + 2)) - 1;
}

template <class Number>
int measure_norm(const Check<Number>& c, int most) {
    const RationalVector stencil = central_stencil(c.claim.order);
    const RowsOf<Number> residuals = norm_residuals(c.table.norm(), {stencil.begin(), stencil.end()}, most);
    for (int tau = 0; tau <= most; ++tau) {
        if (leading_zeros(residuals[tau]) <= tau) return tau - 1;
    }
    return most;
}

template Quadrature measure_quadrature(const Check<Rational>&, int, int);
template Quadrature measure_quadrature(const Check<Enclosure>&, int, int);
template int measure_interior(const Check<Rational>&, int, std::optional<Field>);
template int measure_interior(const Check<Enclosure>&, int, std::optional<Field>);
template std::vector<int> measure_rows(const Check<Rational>&, int, int, std::optional<Field>);
template std::vector<int> measure_rows(const Check<Enclosure>&, int, int, std::optional<Field>);
template int measure_boundary_derivative(const Check<Rational>&);
template int measure_boundary_derivative(const Check<Enclosure>&);
template int measure_norm(const Check<Rational>&, int);
template int measure_norm(const Check<Enclosure>&, int);

}  // namespace byparts::exact
