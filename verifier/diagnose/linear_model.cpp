#include "byparts/verifier/diagnose/linear_model.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

LinearModel::Group make_group(const Identities<Enclosure>& list, std::vector<int> members, int first_row) {
    std::map<int, int> column_of;
    for (const int member : members) {
        for (const auto& [variable, slope] : list[member].residual.slopes) column_of[variable] = 0;
    }
    std::vector<int> variables;
    for (auto& [variable, column] : column_of) {
        column = length(variables);
        variables.push_back(variable);
    }
    // Far below the cancellation among independent powers, which loses under 4 bits a degree.
    const Rational least_slack = power(2, -100 - 4 * length(members));
    RationalMatrix rows = zero_matrix(length(members), length(variables) + length(members));
    for (int k = 0; k < length(members); ++k) {
        const Enclosure& residual = list[members[k]].residual;
        Rational size = residual.slopes.empty() ? abs(residual.value) : 0;
        for (const auto& [variable, slope] : residual.slopes) {
            rows[k][column_of[variable]] = slope;
            size = std::max(size, abs(slope));
        }
        rows[k][length(variables) + k] = std::max(residual.remainder, least_slack * size);
    }
    const OrthogonalBasis basis(rows);
    return {std::move(members), std::move(variables), basis, to_eigen(basis.unit_vectors()), first_row};
}

RationalVector recombined(const LinearModel& model, const RationalVector& residuals) {
    RationalVector result;
    for (const LinearModel::Group& group : model.groups) {
        RationalVector own;
        for (const int condition : group.conditions) own.push_back(residuals[condition]);
        for (Rational& value : group.basis.convert_products(own)) result.push_back(std::move(value));
    }
    return result;
}

VectorXd in_units(RationalVector values, const Rational& unit) {
    for (Rational& value : values) value /= unit;
    return to_eigen(values);
}

}  // namespace

LinearModel::LinearModel(const Identities<Enclosure>& list, int variables)
    : condition_count(length(list)), variable_count(variables) {
    std::map<decltype(Label().key()), std::vector<int>> members;
    RationalVector values;
    for (int k = 0; k < length(list); ++k) {
        const Enclosure& enclosure = list[k].residual;
        values.push_back(enclosure.value);
        const bool trivial = enclosure.value == 0 && enclosure.slopes.empty();
        if (!list[k].implied && !trivial) members[list[k].key()].push_back(k);
    }
    for (auto& [key, conditions] : members) {
        groups.push_back(make_group(list, std::move(conditions), row_count));
        row_count += length(groups.back().conditions);
    }
    values = recombined(*this, values);
    for (const Rational& value : values) scale = std::max(scale, abs(value));
    residual = in_units(std::move(values), scale == 0 ? 1 : scale);
}

VectorXd LinearModel::convert(const RationalVector& residuals, const Rational& unit) const {
    return in_units(recombined(*this, residuals), unit);
}

RationalVector LinearModel::multipliers(const VectorXd& weights) const {
    RationalVector result(condition_count);
    for (const Group& group : groups) {
        const RationalVector own = group.basis.combination(
            to_rationals(VectorXd(weights.segment(group.first_row, group.slopes.rows()))));
        for (std::size_t k = 0; k < own.size(); ++k) result[group.conditions[k]] = own[k];
    }
    return result;
}

}  // namespace byparts::exact
