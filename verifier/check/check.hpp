// The language in which a kind states its conditions. It is written once, for exact numbers (to certify) and
// for enclosures (to refute every table within a tolerance). What the half-line algebra stores is what gets
// checked, so no kind counts rows for itself.
#pragma once

#include <functional>

#include "byparts/core/stiffness.hpp"
#include "byparts/verifier/check/enclosure.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

/// Which identity of which law. An index is -1 where it has no meaning.
struct Label {
    std::string_view law;
    Field field = Field::rows;
    int row = -1;
    int column = -1;
    int degree = -1;
    int power = -1;        ///< Of the first of two monomials on which the identity is taken.
    bool implied = false;  ///< A theorem derives it from the others.
    int part = -1;         ///< Which block of the field; for accuracy, the power of x in the coefficient b.

    /// Identities with the same key test one row, or one list, on rising degrees.
    [[nodiscard]] auto key() const { return std::tuple(law, field, row, column, part); }
};

/// A residual that must be 0.
template <class Number>
struct Identity : Label {
    Number residual;
};

template <class Number>
using Identities = std::vector<Identity<Number>>;

/// The claim that `matrix` u approximates `weight` times a derivative of u. A row has order t if that is
/// exact for the degrees below t + derivative.
template <class Number>
struct Approximation {
    Field field;
    HalfLine<Number> matrix;
    HalfLine<Number> weight;
    int derivative;
    int boundary_rows;  ///< These have the boundary order, and all others the order.
    /// With p, row i approximates (b u')' for b = (x - x_i)^p instead, and `derivative` is 2 - p.
    std::optional<int> coefficient_power;

    /// From this row on, the stencil meets only evenly spaced points.
    [[nodiscard]] int first_plain_row() const;

    /// The errors of row i on (x - x_i)^k, for k < count.
    [[nodiscard]] std::vector<Number> errors(int i, int count) const;
};

/// v^T matrix v >= 0 for every v with finitely many entries.
template <class Number>
struct Inequality {
    std::string_view statement;
    std::string_view violation;
    HalfLine<Number> matrix;
    /// With k it is 0 past its corner, and belongs to node k alone; with -1, to each of the later nodes.
    std::optional<int> block;
};

template <class Number>
class Check {
  public:
    /// States the conditions of the table's kind.
    Check(TableFields<Number> fields, const Claim& claimed);

    /// H, on a grid that starts at the boundary. It must be symmetric and positive definite.
    HalfLine<Number> norm();

    /// The same for the second grid, whose points the stencil must meet.
    void dual_norm();

    /// The rows of a field approximate this derivative, or without one they annihilate the polynomials.
    void has_order(Field field, std::optional<int> derivative);
    void has_order(Approximation<Number> approximation);

    /// e d^T for the stencil d of a field, which gives this derivative at the boundary exactly up to
    /// `degree`.
    HalfLine<Number> boundary_stencil(Field field, std::string_view law, int derivative, int degree);

    /// `where` has the law, and says in whose entries a failure is reported.
    void vanishes(const Label& where, const HalfLine<Number>& a);

    /// a - a^T and a + a^T vanish. Each pair of entries makes one identity.
    void symmetric(const Label& where, const HalfLine<Number>& a);
    void skew(const Label& where, const HalfLine<Number>& a);

    /// The orders that are claimed for the rows of a field.
    [[nodiscard]] Claim claim_for(Field field) const;

    /// Other conditions must make the matrix symmetric.
    void semidefinite(Inequality<Number> inequality) { inequalities.push_back(std::move(inequality)); }

    /// Identities of any other sort. They are evaluated only on demand.
    void require(std::function<void(Identities<Number>&)> append) {
        identities_.push_back(std::move(append));
    }

    /// Their number and order depend on the table's shape and the claim alone.
    [[nodiscard]] Identities<Number> identities() const;

    const TableFields<Number> table;
    const Claim claim;
    std::map<Field, HalfLine<Number>> definite_norms;
    std::vector<Approximation<Number>> approximations;
    std::vector<Approximation<Number>> boundary_stencils;
    std::vector<Inequality<Number>> inequalities;

  private:
    void symmetric_and_definite(Field field, const HalfLine<Number>& h);

    std::vector<std::function<void(Identities<Number>&)>> identities_;
};

/// The conditions of a kind: one generic lambda, which is compiled for both types of number.
struct Conditions {
    template <class Generic>
    // NOLINTNEXTLINE(google-explicit-constructor)
    constexpr Conditions(Generic state) : exact(state), enclosed(state) {}

    void (*exact)(Check<Rational>&);
    void (*enclosed)(Check<Enclosure>&);
};

#define BYPARTS_DECLARE(kind) extern const Conditions kind##_conditions;
BYPARTS_KINDS(BYPARTS_DECLARE)
#undef BYPARTS_DECLARE

}  // namespace byparts::exact
