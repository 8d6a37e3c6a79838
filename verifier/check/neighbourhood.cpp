#include "byparts/verifier/check/neighbourhood.hpp"

#include "byparts/core/bound.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/certificate.hpp"

namespace byparts::exact {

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
    Enclosure total;
    for (int i = 0; i < length(v); ++i) {
        for (int j = a.first(i); j < a.end(i); ++j) total.add(v[i] * at(v, j), a(i, j));
    }
    return total;
}

Enclosure bound_form(const TableFields<Enclosure>& table, const NormBound& claim, const RationalVector& v) {
    Enclosure total;
    for_each_bound_term(table, claim, [&](int i, int j, const Rational& factor, const Enclosure& entry) {
        total.add(factor * at(v, i) * at(v, j), entry);
    });
    return total;
}

}  // namespace byparts::exact
