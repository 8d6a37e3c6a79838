#include "byparts/verifier/check/neighbourhood.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/definiteness.hpp"

namespace byparts::exact {
namespace {

std::vector<Enclosure> constants(const RationalVector& values) { return {values.begin(), values.end()}; }

std::vector<std::vector<Enclosure>> constants(const RationalMatrix& rows) {
    std::vector<std::vector<Enclosure>> result;
    for (const RationalVector& row : rows) result.push_back(constants(row));
    return result;
}

/// sum_ij a_i rows[i][j] b_j
Enclosure paired(const RationalVector& a, const std::vector<std::vector<Enclosure>>& rows,
                 const RationalVector& b) {
    Enclosure total;
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < length(rows[i]); ++j) total.add(at(a, i) * at(b, j), rows[i][j]);
    }
    return total;
}

RationalVector reversed(const RationalVector& v) { return {v.rbegin(), v.rend()}; }

}  // namespace

Neighbourhood::Neighbourhood(const Table& table, const Radius& radius)
    : tables_{table.kind,
              table.form,
              constants(table.nodes),
              constants(table.weights),
              constants(table.diagonal_norm),
              constants(table.full_norm),
              constants(table.interior),
              constants(table.rows),
              constants(table.minus_rows),
              constants(table.boundary_derivative)},
      norm_bound_(table.norm_bound) {
    for (const Place& place : places(table)) {
        const Rational size = radius(place);
        if (size == 0) continue;
        entry(tables_, place).slopes[length(variables_)] = size;
        variables_.push_back(place);
        radii_.push_back(size);
    }
}

Enclosure Neighbourhood::norm_form(const RationalVector& v) const {
    Enclosure total = paired(v, tables_.full_norm, v);
    for (int i = length(tables_.full_norm); i < length(v); ++i)
        total.add(v[i] * v[i], tables_.norm_entry(i, i));
    return total;
}

Enclosure Neighbourhood::bound_form(const RationalVector& direction) const {
    const int n = norm_bound_->nodes;
    RationalVector a;
    RationalVector b;
    for (int i = 0; i < 2 * n; ++i) (i % 2 == 0 ? a : b).push_back(at(direction, i));
    Enclosure total;
    // The left half, then the right half seen in the mirror, where Q changes sign.
    for (const int side : {1, -1}) {
        const int half = side > 0 ? n - n / 2 : n / 2;
        total.add(2 * side, paired(a, product_rows(tables_, false, half), b));
        total.add(norm_bound_->bound,
                  norm_form({a.begin(), a.begin() + half}) + norm_form({b.begin(), b.begin() + half}));
        a = reversed(a);
        b = reversed(b);
    }
    return total;
}

bool Neighbourhood::violates(Inequality inequality, const RationalVector& direction) const {
    if (reach(direction) == 0) return false;
    Enclosure form;
    switch (inequality) {
        case Inequality::norm:
            form = norm_form(direction);
            break;
        case Inequality::energy:
            form = paired(direction, energy_rows(tables_, length(direction)), direction);
            break;
        case Inequality::norm_bound:
            form = bound_form(direction);
            break;
    }
    const Rational largest = form.value + form.radius();
    return inequality == Inequality::norm ? largest <= 0 : largest < 0;
}

bool refuted_by(const std::vector<Condition<Enclosure>>& list, const RationalVector& multipliers) {
    Enclosure total;
    for (int k = 0; k < length(list); ++k) total.add(at(multipliers, k), list[k].residual);
    return !can_vanish(total);
}

}  // namespace byparts::exact
