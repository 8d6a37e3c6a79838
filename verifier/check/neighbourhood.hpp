// The checks behind the verdict `refuted`: statements about every table near a given one.
#pragma once

#include <functional>

#include "byparts/verifier/check/conditions.hpp"

namespace byparts::exact {

enum class Inequality { norm, energy, norm_bound };

/// How far the entry at a place may move.
using Radius = std::function<Rational(const Place&)>;

/// All tables of the same shape whose entries lie within a radius of the given ones.
class Neighbourhood {
  public:
    Neighbourhood(const Table& table, const Radius& radius);

    [[nodiscard]] const Coefficients<Enclosure>& tables() const { return tables_; }

    /// Variable v moves the entry at variables()[v] by radii()[v] t_v.
    [[nodiscard]] const std::vector<Place>& variables() const { return variables_; }
    [[nodiscard]] const RationalVector& radii() const { return radii_; }

    /// Whether the inequality's quadratic form is negative on `direction` for all of these tables.
    /// The energy form is that of the half line, so it is negative on every large grid.
    [[nodiscard]] bool violates(Inequality inequality, const RationalVector& direction) const;

  private:
    [[nodiscard]] Enclosure norm_form(const RationalVector& v) const;
    [[nodiscard]] Enclosure bound_form(const RationalVector& direction) const;

    Coefficients<Enclosure> tables_;
    std::optional<NormBound> norm_bound_;
    std::vector<Place> variables_;
    RationalVector radii_;
};

/// Whether this combination of the residuals is nowhere 0, so that no table makes them all 0.
bool refuted_by(const std::vector<Condition<Enclosure>>& list, const RationalVector& multipliers);

}  // namespace byparts::exact
