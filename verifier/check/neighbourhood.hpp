// Statements about every table near a given one.
#pragma once

#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

/// How far the entry at a place may move.
using Radius = std::function<Rational(const Place&)>;

/// All tables of the same shape whose entries lie within a radius of the given ones, and their conditions.
class Neighbourhood {
  public:
    Neighbourhood(const Table& table, const Claim& claim, const Radius& radius);

    /// Variable v moves the entry at variables[v] by radii[v] t_v.
    std::vector<Place> variables;
    RationalVector radii;
    Check<Enclosure> check;

  private:
    Enclosure enclose(const Place& place, const Rational& value, const Rational& radius);
};

/// v^T a v. Where that is negative, so it is on every large grid.
Enclosure quadratic_form(const HalfLine<Enclosure>& a, const RationalVector& v);

/// The quadratic form of `bound_matrix`.
Enclosure bound_form(const TableFields<Enclosure>& table, const NormBound& claim, const RationalVector& v);

}  // namespace byparts::exact
