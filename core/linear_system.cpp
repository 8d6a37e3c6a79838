#include "byparts/core/linear_system.hpp"

#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

using Terms = std::vector<std::pair<int, Rational>>;

/// Rows of the form x[pivot] = terms in later unknowns. The last column stands for the constant 1.
class Echelon {
  public:
    explicit Echelon(int unknowns) : constant_(unknowns), rows_(unknowns), work_(unknowns + 1) {}

    /// False when the equation contradicts the earlier ones.
    bool add(const Equation& equation) {
        for (const auto& [unknown, coefficient] : equation.terms) work_[unknown] += coefficient;
        work_[constant_] -= equation.right_side;
        Terms terms = take_reduced();
        if (terms.empty()) return true;
        const auto [pivot, lead] = terms.front();
        if (pivot == constant_) return false;
        terms.erase(terms.begin());
        const Rational scale = -1 / lead;
        for (auto& term : terms) term.second *= scale;
        rows_[pivot] = std::move(terms);
        return true;
    }

    AffineFamily solutions() {
        AffineFamily family{RationalVector(constant_), {}, {}};
        std::vector<int> parameter_of(constant_);
        for (int unknown = 0; unknown < constant_; ++unknown) {
            if (rows_[unknown]) continue;
            parameter_of[unknown] = length(family.free);
            family.free.push_back(unknown);
            family.directions.emplace_back(constant_)[unknown] = 1;
        }
        for (int pivot = constant_ - 1; pivot >= 0; --pivot) {
            if (!rows_[pivot]) continue;
            for (const auto& [unknown, coefficient] : *rows_[pivot]) work_[unknown] = coefficient;
            rows_[pivot] = take_reduced();
            for (const auto& [unknown, coefficient] : *rows_[pivot]) {
                (unknown == constant_ ? family.origin : family.directions[parameter_of[unknown]])[pivot] =
                    coefficient;
            }
        }
        return family;
    }

  private:
    /// Substitutes every known pivot into the work row, and clears it.
    Terms take_reduced() {
        Terms terms;
        Rational term;
        for (int column = 0; column <= constant_; ++column) {
            if (work_[column].is_zero()) continue;
            if (column < constant_ && rows_[column]) {
                for (const auto& [unknown, coefficient] : *rows_[column]) {
                    mpq_mul(raw(term), raw(work_[column]), raw(coefficient));
                    work_[unknown] += term;
                }
            } else {
                terms.emplace_back(column, work_[column]);
            }
            work_[column] = 0;
        }
        return terms;
    }

    int constant_;
    std::vector<std::optional<Terms>> rows_;
    RationalVector work_;
};

}  // namespace

RationalVector AffineFamily::member(const RationalVector& parameters) const {
    RationalVector point = origin;
    for (std::size_t k = 0; k < directions.size(); ++k) add_multiple(point, parameters[k], directions[k]);
    return point;
}

std::optional<AffineFamily> solve_linear(const std::vector<Equation>& equations, int unknowns) {
    Echelon echelon(unknowns);
    for (const Equation& equation : equations) {
        if (!echelon.add(equation)) return std::nullopt;
    }
    return echelon.solutions();
}

Equation dense_equation(const RationalVector& coefficients, const Rational& right_side) {
    Equation equation{{}, right_side};
    for (int j = 0; j < length(coefficients); ++j) {
        if (coefficients[j] != 0) equation.terms.emplace_back(j, coefficients[j]);
    }
    return equation;
}

}  // namespace byparts::exact
