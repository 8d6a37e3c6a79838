#include "byparts/verifier/check/box.hpp"

#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {
namespace {

/// Krawczyk's test. The identities are v + S t + e(t) for |t| <= 1, and C is near the inverse of S. If
/// t - C (v + S t + e(t)) stays inside the cube, then C is regular, and Brouwer's fixed point is a zero.
bool has_zero(const Identities<Enclosure>& list, int n) {
    if (length(list) != n) return false;
    BallMatrix affine(n, std::vector<Ball>(n));
    BallMatrix unit = affine;
    for (int i = 0; i < n; ++i) {
        for (const auto& [variable, slope] : list[i].residual.slopes) affine[i][variable] = Ball(slope);
        unit[i][i] = Ball(1);
    }
    auto inverse = approximate_solution(affine, unit);
    if (!inverse) return false;
    for (int i = 0; i < n; ++i) {
        for (Ball& entry : (*inverse)[i]) entry = entry.midpoint();
        affine[i].emplace_back(list[i].residual.value, list[i].residual.remainder);
    }
    BallMatrix image = ball_product(*inverse, affine);
    for (int i = 0; i < n; ++i) {
        image[i][i] = image[i][i] - Ball(1);
        Rational reach;
        for (const Ball& entry : image[i]) reach += abs(entry.centre()) + entry.radius();
        if (reach >= 1) return false;
    }
    return true;
}

bool is_positive(const std::vector<Enclosure>& values) {
    return std::all_of(values.begin(), values.end(), [](const Enclosure& x) { return lowest(x) > 0; });
}

Rational to_bits(const Rational& x, int bits) {
    Rational unit = power(2, static_cast<int>(Ball(x).magnitude()) + 2);
    while (unit > abs(x)) unit /= 2;
    unit *= power(2, 1 - bits);
    return Rational(floor_of(x / unit + fraction(1, 2))) * unit;
}

}  // namespace

Check<Enclosure> box_check(const Box& box, const Claim& claim) {
    std::map<Place, int> variable_at;
    for (int v = 0; v < length(box.variables); ++v) {
        for (const Place& place : box.variables[v]) variable_at[place] = v;
    }
    const auto enclose = [&](const Place& place, const Rational& value) {
        Enclosure entry(value);
        if (variable_at.contains(place)) entry.slopes[variable_at.at(place)] = box.radius;
        return entry;
    };
    return {{box.centre, enclose}, claim};
}

// Let E hold the errors of the rows of Q on Newton's polynomials P. The Kreiss-Scherer conditions make P^T E
// antisymmetric. If row i is exact below degree i, it is triangular too, so E = 0.
Identities<Enclosure> essential_identities(const Check<Enclosure>& c) {
    const bool by_norm = &c.table.kind() == &describe(Kind::first_derivative) && !c.table.has_full_norm() &&
                         c.claim.boundary_order <= c.claim.order;
    Identities<Enclosure> list = c.identities();
    std::erase_if(list, [&](const Identity<Enclosure>& identity) {
        if (must_vanish(identity.residual)) return true;
        if (!by_norm) return identity.implied;
        if (identity.law.starts_with("Kreiss-Scherer")) return identity.power != (identity.degree + 1) / 2;
        return identity.implied || (identity.law == "accuracy" && identity.row <= identity.degree &&
                                    identity.degree <= c.claim.boundary_order);
    });
    return list;
}

std::optional<std::vector<std::string>> prove_solution_in(const Box& box, const Claim& claim) {
    const WorkingPrecision precision(box.bits);
    const Check<Enclosure> c = box_check(box, claim);
    const Table& table = box.centre;
    if (box.radius <= 0 || !c.inequalities.empty() || table.certificate || table.norm_bound ||
        c.table.has_full_norm() || c.table.kind().dual != DualGrid::none)
        return std::nullopt;
    const std::vector<Enclosure> nodes = c.table.list(Field::nodes);
    std::vector<Enclosure> gaps;
    for (int v = 1; v < length(nodes); ++v) gaps.push_back(nodes[v] - nodes[v - 1]);
    if (table.further.singularity && !nodes.empty() && !must_vanish(nodes.front()))
        gaps.push_back(nodes.front());
    const Identities<Enclosure> essential = essential_identities(c);
    if (!is_positive(gaps) || !is_positive(c.table.list(Field::norm)) ||
        !has_zero(essential, length(box.variables)))
        return std::nullopt;
    std::vector<std::string> proved = laws_among(exact_check(table, {2, 1}).identities());
    if (table.kind != Kind::rule || is_positive(c.table.list(Field::weights)))
        proved.emplace_back(table.kind == Kind::rule ? "positive weights" : "positive definite norm");
    return proved;
}

std::optional<Table> proved_digits(const Box& box, int digits) {
    Table table = box.centre;
    table.digits = digits;
    for (const std::vector<Place>& variable : box.variables) {
        const Rational& centre = entry(box.centre, variable.front());
        const int places = places_for(centre, digits);
        const Rational rounded = round_to_places(centre, places);
        for (const Rational& end : {Rational(centre - box.radius), Rational(centre + box.radius)}) {
            if (abs(centre) <= box.radius || round_to_places(end, places) != rounded) return std::nullopt;
            for (const int bits : {24, 53, 64, 113}) {
                if (digits >= 50 && to_bits(end, bits) != to_bits(rounded, bits)) return std::nullopt;
            }
        }
        for (const Place& place : variable) entry(table, place) += rounded - centre;
    }
    for (const Place& place : places(table)) {
        // An entry that is held at a long value is a choice, and no digit of it can be wrong.
        Rational& value = entry(table, place);
        if (size_in_bits(value) > 64) value = round_to_places(value, places_for(value, digits));
    }
    return table;
}

}  // namespace byparts::exact
