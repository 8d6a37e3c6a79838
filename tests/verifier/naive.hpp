// A second opinion. It builds both ends densely on one grid and tests the definitions there, slowly and with
// none of the library's assembly, algebra or checks.
#pragma once

#include "byparts/core/linear_system.hpp"
#include "support.hpp"

namespace tests {

inline RationalMatrix combined(RationalMatrix a, const Rational& factor, const RationalMatrix& b) {
    for (std::size_t i = 0; i < a.size(); ++i) add_multiple(a[i], factor, b[i]);
    return a;
}

inline bool is_semidefinite(RationalMatrix a, bool strictly) {
    for (int k = 0; k < length(a); ++k) {
        if (a[k][k] < 0 || (a[k][k] == 0 && (strictly || reach(a[k]) > 0))) return false;
        for (int i = k + 1; i < length(a); ++i) {
            if (a[i][k] != 0) add_multiple(a[i], -a[i][k] / a[k][k], a[k]);
        }
    }
    return true;
}

class NaiveGrid {
  public:
    NaiveGrid(Table table, int n) : t_(std::move(table)), n_(n), x_(t_.first_nodes(n)) {
        const Rational span = x_[n / 2] + x_[(n - 1) / 2];
        for (int i = 0; i < n / 2; ++i) x_[n - 1 - i] = span - x_[i];
        norm_ = both_ends([this](int i, int j) { return weight(i, j); }, 1);
    }

    /// The first condition that fails; empty if none does.
    [[nodiscard]] std::string fault(const Claim& claim) const {
        if (t_.kind == Kind::rule) return integrates(claim.order) ? "" : "quadrature";
        if (x_[0] != 0 || norm_ != transposed(norm_) || !is_semidefinite(norm_, true)) return "norm";
        if (t_.kind == Kind::norm)
            return integrates(claim.boundary_order + 1) && admits_operator(claim) ? "" : "Kreiss-Scherer";
        const bool pair = t_.kind == Kind::upwind;
        const int degree = t_.kind == Kind::dissipation ? 0 : t_.kind == Kind::second_derivative ? 2 : 1;
        const auto assemble = [&](bool minus) {
            return both_ends([&](int i, int j, bool right) { return left_end(i, j, pair && minus != right); },
                             degree == 1 ? -1 : 1);
        };
        RationalMatrix plus = assemble(false);
        const RationalMatrix minus = assemble(true);
        if (!is_accurate(plus, degree, claim) || !is_accurate(minus, degree, claim)) return "accuracy";
        if (degree == 1) {
            RationalMatrix defect = combined(plus, 1, transposed(minus));
            defect.front().front() += 1;
            defect.back().back() -= 1;
            if (defect != zero_matrix(n_, n_)) return "summation by parts";
            return is_semidefinite(combined(minus, -1, plus), false) ? "" : "semidefinite";
        }
        const RationalVector& d = t_.boundary_derivative;
        if (degree == 2 && (sum(d) != 0 || dot(d, x_) != 1)) return "boundary derivative";
        for (int j = 0; j < n_; ++j) {
            plus.front()[j] += at(d, j);
            plus.back()[n_ - 1 - j] += at(d, j);
        }
        if (plus != transposed(plus)) return "symmetry";
        return is_semidefinite(combined(zero_matrix(n_, n_), -1, plus), false) ? "" : "semidefinite";
    }

  private:
    template <class Entry>
    [[nodiscard]] RationalMatrix both_ends(const Entry& entry, int sign) const {
        const auto get = [&](int i, int j, bool right) {
            if constexpr (std::is_invocable_v<Entry, int, int>) {
                return entry(i, j);
            } else {
                return entry(i, j, right);
            }
        };
        RationalMatrix a = zero_matrix(n_, n_);
        for (int i = 0; i < n_; ++i) {
            for (int j = 0; j < n_; ++j)
                a[i][j] = 2 * i < n_ ? get(i, j, false) : sign * get(n_ - 1 - i, n_ - 1 - j, true);
        }
        return a;
    }

    [[nodiscard]] Rational weight(int i, int j) const {
        return i == j && i < length(t_.weights) ? t_.weights[i] : t_.norm_entry(i, j);
    }

    /// An entry of H D, or of H D_minus.
    [[nodiscard]] Rational left_end(int i, int j, bool minus) const {
        if (minus && t_.minus_rows.empty()) return Rational(i + j == 0 ? -1 : 0) - left_end(j, i, false);
        const RationalMatrix& rows = minus ? t_.minus_rows : t_.rows;
        const auto written = [&](int row) {
            const int s = t_.half_stencil();
            return row < length(rows) ? at(rows[row], j)
                   : minus            ? Rational(-at(t_.interior, s + row - j))
                                      : at(t_.interior, s + j - row);
        };
        if (t_.form == Form::product || i >= t_.norm_size()) return written(i);
        Rational total;
        for (int k = 0; k < t_.norm_size(); ++k) total += weight(i, k) * written(k);
        return total;
    }

    [[nodiscard]] RationalVector powers(int degree, int derivative = 0) const {
        RationalVector values(n_);
        for (int i = 0; i < n_ && derivative <= degree; ++i)
            values[i] = fraction(factorial(degree), factorial(degree - derivative)) *
                        power(x_[i], degree - derivative);
        return values;
    }

    [[nodiscard]] bool is_accurate(const RationalMatrix& q, int degree, const Claim& claim) const {
        const bool implied = t_.kind == Kind::upwind && t_.minus_rows.empty();
        const int boundary_rows =
            implied ? std::max(column_count(t_.rows), t_.width() + t_.half_stencil()) : t_.width();
        for (int k = 0; k < std::max(claim.order, claim.boundary_order) + degree; ++k) {
            const RationalVector u = powers(k);
            const RationalVector wanted = degree == 0 ? RationalVector() : powers(k, degree);
            for (int i = 0; i < n_; ++i) {
                const int order =
                    std::min(i, n_ - 1 - i) < boundary_rows ? claim.boundary_order : claim.order;
                if (k < order + degree && dot(q[i], u) != dot(norm_[i], wanted)) return false;
            }
        }
        return true;
    }

    [[nodiscard]] Rational error_on_power(int k) const {
        Rational total;
        for (const RationalVector& row : norm_) total += dot(row, powers(k));
        return total - power(x_.front() + x_.back(), k + 1) / (k + 1);
    }

    /// An error of order q at both ends leaves the powers below q - 1 exact. The two ends may cancel in the
    /// last of them, but then the error in the next grows with the grid.
    [[nodiscard]] bool integrates(int order) const {
        for (int k = 0; k + 1 < order; ++k) {
            if (error_on_power(k) != 0) return false;
        }
        return order < 1 || error_on_power(order - 1) == NaiveGrid(t_, n_ + 1).error_on_power(order - 1);
    }

    /// Whether the linear system for the corner of Q, which is skew but for -1/2, has a solution.
    [[nodiscard]] bool admits_operator(const Claim& claim) const {
        const RationalVector stencil = central_stencil(claim.order);
        const int s = claim.order / 2;
        const int size = std::max(t_.norm_size(), t_.last_listed_node() + s);
        const RationalVector x = t_.first_nodes(size + s);
        std::vector<Equation> equations;
        for (int i = 0; i < size; ++i) {
            for (int k = 0; k <= claim.boundary_order; ++k) {
                Equation& row =
                    equations.emplace_back(Equation{{}, i + k == 0 ? fraction(1, 2) : Rational(0)});
                for (int j = 0; j < size + s; ++j) {
                    row.right_side += k * weight(i, j) * power(x[j], std::max(k - 1, 0)) -
                                      (j < size ? 0 : at(stencil, s + j - i) * power(x[j], k));
                    if (j < size && j != i)
                        row.terms.emplace_back(std::min(i, j) * size + std::max(i, j),
                                               (j > i ? 1 : -1) * power(x[j], k));
                }
            }
        }
        return solve_linear(equations, size * size).has_value();
    }

    Table t_;
    int n_;
    RationalVector x_;
    RationalMatrix norm_;
};

}  // namespace tests
