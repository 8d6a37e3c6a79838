#include "byparts/verifier/diagnose/exact_family.hpp"

#include <algorithm>

namespace byparts::exact {
namespace {

/// Mirrored entries are solved for first, then each row from its diagonal outwards. That keeps the
/// elimination sparse, and leaves the outermost entries and the norm as parameters.
auto elimination_rank(const Place& place) {
    const std::vector<int> indices = indices_of(place);
    const int row = indices[indices.size() > 1 ? indices.size() - 2 : 0];
    const int column = indices.back();
    const bool is_square =
        place.field == Field::rows || place.field == Field::compatible_rows || place.field == Field::blocks;
    int stage = place.field == Field::interior || place.field == Field::compatible_interior ||
                        place.field == Field::interior_block
                    ? 4
                    : 3;
    if (is_square || place.field == Field::boundary_derivative) stage = is_square && column < row ? 1 : 2;
    if (place.field == Field::minus_rows || place.field == Field::dual_rows) stage = 0;
    return std::tuple(stage, std::abs(column - row), place);
}

}  // namespace

Table ExactFamily::member(const RationalVector& parameters) const {
    Table table = base;
    const RationalVector point = values.member(parameters);
    for (std::size_t k = 0; k < unknowns.size(); ++k) entry(table, unknowns[k]) = point[k];
    return table;
}

RationalVector ExactFamily::coordinates(const Table& table) const {
    RationalVector point;
    for (const Place& place : unknowns) point.push_back(value_at(table, place));
    return point;
}

std::optional<ExactFamily> exact_family(const Table& table, const Claim& claim,
                                        const std::set<Place>& unknowns,
                                        const std::function<void(Check<Enclosure>&)>& extra) {
    ExactFamily family{table, {unknowns.begin(), unknowns.end()}, {}};
    std::sort(family.unknowns.begin(), family.unknowns.end(),
              [](const Place& a, const Place& b) { return elimination_rank(a) < elimination_rank(b); });
    std::map<Place, int> number_of;
    for (const Place& place : family.unknowns) {
        number_of.emplace(place, length(number_of));
        entry(family.base, place) = 0;
    }
    Neighbourhood linear(family.base, claim,
                         [&](const Place& place) { return Rational(unknowns.contains(place) ? 1 : 0); });
    if (extra) extra(linear.check);
    std::vector<Equation> equations;
    const auto add = [&](const Enclosure& residual) {
        if (residual.remainder != 0) return;
        Equation& equation = equations.emplace_back(Equation{{}, -residual.value});
        for (const auto& [variable, slope] : residual.slopes)
            equation.terms.emplace_back(number_of[linear.variables[variable]], slope);
    };
    for (const Identity<Enclosure>& condition : linear.check.identities()) {
        if (!condition.implied) add(condition.residual);
    }
    auto values = solve_linear(equations, length(family.unknowns));
    if (!values) return std::nullopt;
    family.values = std::move(*values);
    return family;
}

}  // namespace byparts::exact
