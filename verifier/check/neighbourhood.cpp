#include "byparts/verifier/check/neighbourhood.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/certificate.hpp"

namespace byparts::exact {
namespace {

/// u^T a v, over the first rows of a.
Enclosure bilinear_form(const RationalVector& u, const HalfLine<Enclosure>& a, const RationalVector& v,
                        int rows) {
    Enclosure total;
    for (int i = 0; i < rows; ++i) {
        for (int j = a.first(i); j < a.end(i); ++j) total.add(u[i] * at(v, j), a(i, j));
    }
    return total;
}

}  // namespace

Neighbourhood::Neighbourhood(const Table& table, const Claim& claim, const Radius& radius)
    : check({table,
             [&](const Place& place, const Rational& value) { return enclose(place, value, radius(place)); }},
            claim) {
    solves_certified_problem(check, table);
}

Enclosure Neighbourhood::enclose(const Place& place, const Rational& value, const Rational& radius) {
    Enclosure enclosure(value);
    if (radius == 0) return enclosure;
    enclosure.slopes[length(variables)] = radius;
    variables.push_back(place);
    radii.push_back(radius);
    return enclosure;
}

Enclosure quadratic_form(const HalfLine<Enclosure>& a, const RationalVector& v) {
    return bilinear_form(v, a, v, length(v));
}

Enclosure bound_form(const TableFields<Enclosure>& table, const NormBound& claim, const RationalVector& v) {
    const HalfLine<Enclosure> norm = table.norm();
    const HalfLine<Enclosure> q = table.product(Field::rows);
    RationalVector a;
    RationalVector b;
    for (int i = 0; i < 2 * claim.nodes; ++i) (i % 2 == 0 ? a : b).push_back(at(v, i));
    Enclosure total;
    // The left half, then the right half seen in the mirror, where Q changes sign.
    for (const int side : {1, -1}) {
        const int rows = side > 0 ? claim.nodes - claim.nodes / 2 : claim.nodes / 2;
        total.add(2 * side, bilinear_form(a, q, b, rows));
        total.add(claim.bound, bilinear_form(a, norm, a, rows) + bilinear_form(b, norm, b, rows));
        std::reverse(a.begin(), a.end());
        std::reverse(b.begin(), b.end());
    }
    return total;
}

}  // namespace byparts::exact
