#include "byparts/verifier/diagnose/members.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/orthogonal_basis.hpp"

namespace byparts::exact {
namespace {

/// Rounds to the simplest fraction. With `base` it prefers the denominators that the table has anyway.
Rounding simplest_fractions(std::optional<Integer> base) {
    return [base](const Rational& value, const Rational& window) mutable {
        const Rational scale(base.value_or(1));
        Rational result = simplest_between((value - window) * scale, (value + window) * scale) / scale;
        if (base) base = lcm(*base, denominator(result));
        return result;
    };
}

/// Where a table in product form lies in a family, to the precision that a distance needs.
struct Position {
    Position(const ExactFamily& family, const Table& aim, const Rational& distance)
        : basis(family.values.directions, 96 - 4 * std::min(decimal_exponent(distance), 0)) {
        RationalVector offset = family.coordinates(aim);
        add_multiple(offset, -1, family.values.origin);
        coordinates = basis.project(offset);
    }

    OrthogonalBasis basis;
    RationalVector coordinates;
};

/// An orthogonal basis of a larger family costs too much. Each parameter then takes the aim's own value.
bool is_large(const ExactFamily& family) {
    constexpr std::size_t most_work = 10'000'000;
    return !family.base.blocks.empty() &&
           family.values.free.size() * family.values.free.size() * family.unknowns.size() > most_work;
}

Table member_with_values(const ExactFamily& family, const Table& aim, const Rational& error) {
    RationalVector parameters;
    for (const int unknown : family.values.free)
        parameters.push_back(shortest_decimal(value_at(aim, family.unknowns[unknown]), error / 1'000'000));
    return family.member(parameters);
}

}  // namespace

Table member_near(const ExactFamily& family, const Table& aim, const Rational& error) {
    if (is_large(family)) return member_with_values(family, aim, error);
    const Position position(family, aim, error);
    return family.member(position.basis.combination(position.coordinates, shortest_decimal, error));
}

std::vector<Table> members_near(const ExactFamily& family, const Table& aim, const Rational& distance,
                                const Rational& last_place, const Tolerance& tolerance) {
    const Rational close = std::min(distance, tolerance.least_size()) / 100'000;
    if (family.values.free.empty() || is_large(family)) return {member_with_values(family, aim, close)};
    const Position position(family, aim, distance);
    std::vector<Table> members;
    const auto add = [&](const Rounding& rounding, const Rational& error) {
        members.push_back(family.member(position.basis.combination(position.coordinates, rounding, error)));
    };
    add(shortest_decimal, close);
    for (const int part : {1, 4, 32, 256}) add(shortest_decimal, tolerance.size() / part);
    Integer base = 1;
    for (const Rational& value : family.values.origin) base = lcm(base, denominator(value));
    for (const Rational& error : {4 * std::max(distance, last_place), tolerance.size()}) {
        add(simplest_fractions(std::nullopt), error);
        add(simplest_fractions(base), error);
    }
    return members;
}

}  // namespace byparts::exact
