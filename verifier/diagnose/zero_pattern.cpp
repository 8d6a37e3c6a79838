#include "byparts/verifier/diagnose/zero_pattern.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/orthogonal_basis.hpp"

namespace byparts::exact {
namespace {

constexpr int working_places = 240;
constexpr int most_parameters = 12;

/// The entries of a member's D that are 0 in the written table.
RationalVector lost_zeros(const ExactFamily& family, const RationalVector& parameters, const Table& written) {
    const Table member = family.member(parameters);
    if (!inverse(member.full_norm)) return {};
    const Table derivative = in_form(member, Form::derivative);
    RationalVector values;
    for (const Place& place : places(written)) {
        if (place.field == Field::rows && entry(written, place) == 0)
            values.push_back(value_at(derivative, place));
    }
    return values;
}

/// A Newton step by elimination with complete pivoting. Parameters that get no pivot stay as they are.
RationalVector newton_step(RationalMatrix rows) {
    const int count = column_count(rows) - 1;
    std::vector<std::pair<int, RationalVector>> pivots;
    while (!rows.empty()) {
        std::pair best{0, 0};
        for (int i = 0; i < length(rows); ++i) {
            for (int j = 0; j < count; ++j) {
                if (abs(rows[i][j]) > abs(rows[best.first][best.second])) best = {i, j};
            }
        }
        const RationalVector pivot = rows[best.first];
        if (abs(pivot[best.second]) < power(10, -8)) break;
        rows.erase(rows.begin() + best.first);
        for (RationalVector& row : rows) add_multiple(row, -row[best.second] / pivot[best.second], pivot);
        pivots.emplace_back(best.second, pivot);
    }
    RationalVector step(count);
    for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) {
        const auto& [column, row] = *pivot;
        step[column] = -(row.back() + dot(row, step)) / row[column];
    }
    return step;
}

}  // namespace

std::optional<Table> member_with_zeros(const ExactFamily& family, const Table& goal, const Table& written) {
    if (family.values.free.empty() || length(family.values.free) > most_parameters) return std::nullopt;
    const RationalVector start = family.coordinates(in_form(goal, Form::product));
    RationalVector parameters;
    for (const int unknown : family.values.free) parameters.push_back(round_to_places(start[unknown], 24));
    if (reach(lost_zeros(family, parameters, written)) == 0) return std::nullopt;

    const Rational nudge = power(10, -working_places / 2);
    for (int iteration = 0; iteration < 7; ++iteration) {
        const RationalVector values = lost_zeros(family, parameters, written);
        RationalMatrix columns;
        for (std::size_t k = 0; k < parameters.size(); ++k) {
            RationalVector nudged = parameters;
            nudged[k] += nudge;
            RationalVector& column = columns.emplace_back(lost_zeros(family, nudged, written));
            add_multiple(column, -1, values);
            for (Rational& slope : column) slope /= nudge;
        }
        columns.push_back(values);
        for (RationalVector& column : columns) {
            for (Rational& value : column) value = round_to_places(value, working_places + 20);
        }
        add_multiple(parameters, 1, newton_step(transposed(columns)));
        for (Rational& parameter : parameters) parameter = round_to_places(parameter, working_places);
    }
    const Rational window = power(10, 20 - working_places);
    for (Rational& parameter : parameters)
        parameter = simplest_between(parameter - window, parameter + window);
    const RationalVector values = lost_zeros(family, parameters, written);
    return !values.empty() && reach(values) == 0 ? std::optional(family.member(parameters)) : std::nullopt;
}

}  // namespace byparts::exact
