#include "byparts/verifier/check/conditions.hpp"

#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

template <class Number>
using List = std::vector<Number>;

template <class Number>
using Rows = std::vector<std::vector<Number>>;

template <class Number>
List<Number> shifted(List<Number> nodes, const Number& shift) {
    for (Number& x : nodes) x += shift;
    return nodes;
}

/// Entry (b, a) is sum_ij x_i^a rows[i][j] x_j^b, for a, b < count.
template <class Number>
Rows<Number> double_power_sums(const Rows<Number>& rows, const List<Number>& nodes, int count) {
    Rows<Number> columns(count);
    for (const List<Number>& row : rows) {
        const List<Number> sums = row.empty() ? List<Number>(count) : power_sums(row, nodes, count);
        for (int b = 0; b < count; ++b) columns[b].push_back(sums[b]);
    }
    for (List<Number>& column : columns) column = power_sums(column, nodes, count);
    return columns;
}

template <class Number>
class ConditionList {
  public:
    ConditionList(const Coefficients<Number>& table, const Claim& claim) : table_(table), claim_(claim) {}

    List<Condition<Number>> build() {
        if (table_.kind == Kind::rule) {
            add_quadrature(claim_.order);
            return std::move(list_);
        }
        add(Law::boundary_node, Field::nodes, 0, -1, table_.first_nodes(1).front());
        add_norm_symmetry();
        if (table_.kind == Kind::norm) {
            const RationalVector stencil = central_stencil(claim_.order);
            add_norm_theory(List<Number>(stencil.begin(), stencil.end()));
            return std::move(list_);
        }
        add_interior();
        add_summation_by_parts();
        add_accuracy(Field::rows);
        if (table_.kind == Kind::upwind) add_accuracy(Field::minus_rows);
        if (table_.kind == Kind::second_derivative) add_boundary_derivative();
        if (table_.kind == Kind::first_derivative) add_norm_theory(table_.interior);
        return std::move(list_);
    }

  private:
    void add(Law law, Field field, int row, int column, Number residual) {
        list_.push_back({law, field, row, column, -1, false, std::move(residual)});
    }

    void add_degrees(Law law, Field field, int row, const List<Number>& residuals, int count,
                     bool implied = false) {
        for (int k = 0; k < count; ++k) list_.push_back({law, field, row, -1, k, implied, residuals[k]});
    }

    /// How many powers a row of this order differentiates exactly.
    [[nodiscard]] int power_count(int order) const { return order + derivative_degree(table_.kind); }

    void add_quadrature(int order) {
        const bool rule = table_.kind == Kind::rule;
        const int count = std::max(order - 1, 0);
        add_degrees(Law::quadrature, rule ? Field::weights : Field::norm, -1,
                    quadrature_residuals(table_, count), count, !rule);
    }

    void add_norm_symmetry() {
        for (int i = 0; i < length(table_.full_norm); ++i) {
            for (int j = i + 1; j < length(table_.full_norm); ++j) {
                add(Law::norm_symmetry, Field::norm, i, j, table_.full_norm[i][j] - table_.full_norm[j][i]);
            }
        }
    }

    /// Propositions 1 and 2, and Corollary 1.
    void add_norm_theory(const List<Number>& stencil) {
        const bool diagonal = table_.full_norm.empty();
        const int tau = std::min(claim_.boundary_order, claim_.order);
        const Rows<Number> residuals = norm_residuals(table_, stencil, tau);
        for (int degree = 1; degree <= 2 * tau; ++degree) {
            for (int a = degree / 2; a >= std::max(degree - tau, 0); --a) {
                const bool repeats = diagonal && a < degree / 2 && degree <= claim_.order;
                list_.push_back({Law::norm_compatibility, Field::norm, a, degree - a, degree - 1,
                                 repeats || table_.kind != Kind::norm, residuals[a][degree - a]});
            }
        }
        add_quadrature(std::min(claim_.order, diagonal ? 2 * tau : tau + 1));
    }

    void add_interior() {
        const int s = table_.half_stencil();
        for (int v = 0; v <= s && table_.kind != Kind::upwind; ++v) {
            const Number& left = table_.interior[s - v];
            const Number& right = table_.interior[s + v];
            add(Law::interior_symmetry, Field::interior, -1, s + v,
                table_.kind == Kind::second_derivative ? right - left : right + left);
        }
        const int count = power_count(claim_.order);
        add_degrees(Law::interior_accuracy, Field::interior, -1, stencil_residuals(table_, count), count);
    }

    /// Q + Q^T = B; Q_plus + Q_minus^T = B; or H D2 - B S symmetric. Where both indices are past the
    /// boundary rows, the symmetry of the interior stencil says the same.
    void add_summation_by_parts() {
        const bool upwind = table_.kind == Kind::upwind;
        if (upwind && table_.minus_rows.empty()) return;  // Q_minus is defined by this identity
        const int width = table_.width();
        const int size = std::max({width + table_.half_stencil(), column_count(table_.rows),
                                   column_count(table_.minus_rows), length(table_.boundary_derivative)});
        const Rows<Number> plus = product_rows(table_, false, size);
        const Rows<Number> minus = upwind ? product_rows(table_, true, size) : Rows<Number>();
        for (int i = 0; i < size; ++i) {
            for (int j = upwind ? 0 : i; j < size && std::min(i, j) < width; ++j) {
                Number residual = at(plus[i], j);
                if (table_.kind == Kind::second_derivative) {
                    residual -= at(plus[j], i);
                    if (i == 0 && j > 0) residual += at(table_.boundary_derivative, j);
                } else {
                    residual += at((upwind ? minus : plus)[j], i);
                    if (i == 0 && j == 0) residual += Number(1);
                }
                add(Law::summation_by_parts, Field::rows, i, j, std::move(residual));
            }
        }
    }

    /// Boundary rows at the boundary order; interior rows that meet an uneven node, or the boundary, at the
    /// full order.
    void add_accuracy(Field field) {
        const bool minus = field == Field::minus_rows;
        const int width = table_.width();
        const int plain = first_plain_row(table_, table_.half_stencil());
        const int boundary_count = power_count(claim_.boundary_order);
        const int interior_count = power_count(claim_.order);
        const Rows<Number> residuals =
            row_residuals(table_, minus, plain, std::max(boundary_count, plain > width ? interior_count : 0));
        for (int i = 0; i < plain; ++i)
            add_degrees(Law::accuracy, field, i, residuals[i], i < width ? boundary_count : interior_count);
    }

    void add_boundary_derivative() {
        const List<Number>& stencil = table_.boundary_derivative;
        List<Number> residuals = power_sums(stencil, table_.first_nodes(length(stencil)), 2);
        residuals[1] -= Number(1);
        add_degrees(Law::boundary_derivative, Field::boundary_derivative, -1, residuals, 2);
    }

    const Coefficients<Number>& table_;
    Claim claim_;
    List<Condition<Number>> list_;
};

}  // namespace

// For f(x) = F(x + 1) - F(x), the sum over the plain nodes a, a + 1, ... telescopes to -F(a), and the
// integral from 0 to minus that of F over [0, 1], both up to terms at the other end.
// Take F = x^(k+1) / (k+1).
template <class Number>
List<Number> quadrature_residuals(const Coefficients<Number>& table, int count) {
    List<Number> weights = table.quadrature_weights();
    const int plain = std::max(length(weights), table.last_listed_node());
    weights.resize(plain, Number(1));
    const List<Number> nodes = table.first_nodes(plain + 1);
    const List<Number> ahead = power_sums(weights, shifted(nodes, Number(1)), count + 1);
    weights.push_back(Number(1));
    const List<Number> here = power_sums(weights, nodes, count + 1);
    List<Number> residuals;
    for (int k = 0; k < count; ++k) {
        residuals.push_back((ahead[k + 1] - here[k + 1] + Number(fraction(1, k + 2))) *
                            Number(fraction(1, k + 1)));
    }
    return residuals;
}

template <class Number>
Rows<Number> row_residuals(const Coefficients<Number>& table, bool minus, int row_count, int count) {
    const bool as_product = table.form == Form::product || (minus && table.minus_rows.empty());
    const List<Number> stencil = minus ? opposite_stencil(table.interior) : table.interior;
    Rows<Number> rows = as_product ? product_rows(table, minus, row_count) : Rows<Number>();
    for (int i = length(rows); i < row_count; ++i)
        rows.push_back(half_line_row(minus ? table.minus_rows : table.rows, stencil, i));

    const int d = derivative_degree(table.kind);
    const List<Number> nodes =
        table.first_nodes(std::max({column_count(rows), row_count, table.norm_size()}));
    for (int i = 0; i < row_count; ++i) {
        const List<Number> offsets = shifted(nodes, -nodes[i]);
        // What the derivative is weighted with: the value at x_i, or row i of H.
        List<Number> exact{Number(1)};
        if (as_product && i < length(table.full_norm)) {
            exact = power_sums(table.full_norm[i], offsets, count);
        } else if (as_product) {
            exact = {table.norm_entry(i, i)};
        }
        rows[i] = power_sums(rows[i], offsets, count);
        for (int k = d; k < count; ++k) rows[i][k] -= Number(d == 1 ? k : k * (k - 1)) * at(exact, k - d);
    }
    return rows;
}

template <class Number>
List<Number> stencil_residuals(const Coefficients<Number>& table, int count) {
    List<Number> offsets;
    for (int v = -table.half_stencil(); v <= table.half_stencil(); ++v) offsets.emplace_back(v);
    List<Number> residuals = power_sums(table.interior, offsets, count);
    const int d = derivative_degree(table.kind);
    if (d < count) residuals[d] -= Number(d);  // d! for d = 1, 2
    return residuals;
}

// With p = x^a and q = x^b on the corner, whose Q is skew but for Q_00 = -1/2, and C the stencil entries
// right of it: p^T H q' + q^T H p' = p^T C q + q^T C p - p(x_0) q(x_0).
template <class Number>
Rows<Number> norm_residuals(const Coefficients<Number>& table, const List<Number>& stencil, int tau) {
    const int s = length(stencil) / 2;
    const int size = first_plain_row(table, s);
    const List<Number> nodes = table.first_nodes(size + s);
    Rows<Number> coupling(size);
    for (int i = size - s; i < size; ++i) {
        coupling[i] = half_line_row({}, stencil, i);
        std::fill_n(coupling[i].begin(), size, Number{});
    }
    const Rows<Number> coupled = double_power_sums(coupling, nodes, tau + 1);
    const List<Number> corner = power_sums(List<Number>{Number(1)}, nodes, 2 * tau + 1);

    List<Number> diagonal = table.diagonal_norm;
    diagonal.resize(length(table.full_norm) + length(diagonal));
    diagonal.resize(size, Number(1));
    const List<Number> moments = power_sums(diagonal, nodes, 2 * tau);
    const Rows<Number> block = double_power_sums(table.full_norm, nodes, tau + 1);
    const auto with_derivative = [&](int a, int b) {
        return b == 0 ? Number{} : Number(b) * (moments[a + b - 1] + block[b - 1][a]);
    };
    Rows<Number> residuals(tau + 1);
    for (int a = 0; a <= tau; ++a) {
        for (int b = 0; b <= tau; ++b) {
            residuals[a].push_back(with_derivative(a, b) + with_derivative(b, a) - coupled[a][b] -
                                   coupled[b][a] + corner[a + b]);
        }
    }
    return residuals;
}

template <class Number>
List<Condition<Number>> conditions(const Coefficients<Number>& table, const Claim& claim) {
    return ConditionList<Number>(table, claim).build();
}

template List<Condition<Rational>> conditions(const Coefficients<Rational>&, const Claim&);
template List<Condition<Enclosure>> conditions(const Coefficients<Enclosure>&, const Claim&);
template List<Rational> quadrature_residuals(const Coefficients<Rational>&, int);
template List<Enclosure> quadrature_residuals(const Coefficients<Enclosure>&, int);
template Rows<Rational> row_residuals(const Coefficients<Rational>&, bool, int, int);
template Rows<Enclosure> row_residuals(const Coefficients<Enclosure>&, bool, int, int);
template List<Rational> stencil_residuals(const Coefficients<Rational>&, int);
template List<Enclosure> stencil_residuals(const Coefficients<Enclosure>&, int);
template Rows<Rational> norm_residuals(const Coefficients<Rational>&, const List<Rational>&, int);
template Rows<Enclosure> norm_residuals(const Coefficients<Enclosure>&, const List<Enclosure>&, int);

}  // namespace byparts::exact
