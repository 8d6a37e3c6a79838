#include "byparts/generator/design/stencils.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"

namespace byparts::exact {

RationalMatrix difference_rows(const RationalVector& nodes, int degree) {
    RationalMatrix rows;
    for (int j = 0; j + degree < length(nodes); ++j) {
        const RationalVector weights =
            lagrange_weights({nodes.begin() + j, nodes.begin() + j + degree + 1}, degree);
        Rational size;
        for (const Rational& weight : weights) size += abs(weight);
        RationalVector& row = rows.emplace_back(j);
        for (const Rational& weight : weights) row.push_back(weight * power(2, degree) / size);
    }
    return rows;
}

RationalVector upwind_stencil(int order) {
    const int ahead = order / 2 + 1;
    RationalVector stencil = lagrange_weights(unit_points(ahead - order, order + 1), 1);
    stencil.insert(stencil.begin(), 2 * ahead - order, 0);
    return stencil;
}

RationalVector squared_stencil(const RationalVector& stencil) {
    RationalVector square = multiply(stencil, {stencil.rbegin(), stencil.rend()});
    square.resize(2 * stencil.size() - 1);
    return square;
}

RationalVector centred_sum(RationalVector a, const Rational& factor, RationalVector b) {
    const int size = std::max(length(a), length(b));
    a.insert(a.begin(), (size - length(a)) / 2, 0);
    b.insert(b.begin(), (size - length(b)) / 2, 0);
    a.resize(size);
    add_multiple(a, factor, b);
    return a;
}

}  // namespace byparts::exact
