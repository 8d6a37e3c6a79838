// The second opinion on the kinds and claims of format 2. It places stencils by the positions of the points,
// where the library counts indices.
#pragma once

#include <set>

#include "naive.hpp"

namespace tests {

class NaiveKinds {
  public:
    NaiveKinds(const Table& table, int n)
        : left_(table), right_(table.right.empty() ? table : table.right[0]) {
        span_ = left_.first_nodes(n)[n / 2] + right_.first_nodes(n)[(n - 1) / 2];
        x_ = grid(Side::nodes);
        y_ = grid(Side::dual);
        h_ = norm(Side::nodes);
        g_ = norm(Side::dual);
    }

    /// The first condition that fails; empty if none does.
    [[nodiscard]] std::string fault(const Claim& claim) const {
        for (const RationalMatrix& h : {h_, g_}) {
            if (h != transposed(h) || !is_semidefinite(h, true)) return "norm";
        }
        switch (left_.kind) {
            case Kind::staggered:
                return staggered_fault(claim);
            case Kind::interpolation:
                return interpolation_fault(claim);
            case Kind::variable_second_derivative:
                return variable_fault(claim);
            default:
                return derivative_fault(claim);
        }
    }

  private:
    using Entry = std::function<Rational(const Table& end, int i, int j)>;

    static RationalVector half_line(const Table& end, Side side) {
        constexpr int plenty = 300;
        const bool fine = side == Side::dual && end.kind == Kind::interpolation;
        RationalVector points = end.nodes.empty() ? list("0") : end.nodes;
        if (side == Side::dual && end.kind == Kind::staggered)
            points = end.dual_nodes.empty() ? list("0 1/2") : end.dual_nodes;
        while (length(points) < plenty) points.emplace_back(points.back() + 1);
        for (Rational& x : points) x /= fine ? 2 : 1;
        return points;
    }

    [[nodiscard]] RationalVector grid(Side side) const {
        // The ends meet between two evenly spaced points.
        const Rational seam = span_ / 2 + fraction(1, 1'000);
        std::set<Rational> points;
        for (const Rational& x : half_line(left_, side)) {
            if (x < seam) points.insert(x);
        }
        for (const Rational& x : half_line(right_, side)) {
            if (span_ - x > seam) points.insert(span_ - x);
        }
        return {points.begin(), points.end()};
    }

    [[nodiscard]] const RationalVector& points(Side side) const { return side == Side::nodes ? x_ : y_; }

    [[nodiscard]] RationalMatrix both_ends(Side to, Side from, int parity, const Entry& entry) const {
        const int rows = length(points(to));
        const int columns = length(points(from));
        RationalMatrix a = zero_matrix(rows, columns);
        for (int i = 0; i < rows; ++i) {
            const bool is_left = i < count_in(left_, to) || (rows - i > count_in(right_, to) && 2 * i < rows);
            for (int j = 0; j < columns; ++j)
                a[i][j] =
                    is_left ? entry(left_, i, j) : parity * entry(right_, rows - 1 - i, columns - 1 - j);
        }
        return a;
    }

    /// The rows of an end that differ from the stencil.
    static int count_in(const Table& end, Side side) {
        const bool dual = side == Side::dual && describe(end.kind).dual != DualGrid::none;
        int count = dual ? std::max(length(end.dual_diagonal_norm), length(end.dual_rows)) : end.width();
        if (!dual) count = std::max(count, length(end.compatible_rows));
        return count;
    }

    [[nodiscard]] RationalMatrix norm(Side side) const {
        return both_ends(side, side, 1, [&](const Table& end, int i, int j) {
            const RationalVector& own = end.dual_diagonal_norm;
            if (side == Side::nodes || own.empty()) return end.norm_entry(i, j);
            return i != j ? Rational(0) : i < length(own) ? own[i] : Rational(1);
        });
    }

    /// H D. Later rows take `factor` times the stencil, whose entries lie `step` apart.
    [[nodiscard]] RationalMatrix weighted(Field field, Side to, Side from, int parity,
                                          const Rational& step = 1, int factor = 1) const {
        const RationalVector& stencil =
            field == Field::compatible_rows ? left_.compatible_interior : left_.interior;
        const RationalMatrix written = both_ends(to, from, parity, [&](const Table& end, int i, int j) {
            const auto rows = rows_of(end, field);
            if (i < length(rows)) return at(rows[i], j);
            const RationalVector& a = points(to);
            const RationalVector& b = points(from);
            const Rational gap = &end == &left_ ? b[j] - a[i] : a[a.size() - 1 - i] - b[b.size() - 1 - j];
            const Rational k = gap / step + fraction(length(stencil) - 1, 2);
            return denominator(k) == 1 ? Rational(factor * at(stencil, static_cast<int>(to_double(k))))
                                       : Rational(0);
        });
        return left_.form_of(field) == Form::product ? written
                                                     : product(to == Side::nodes ? h_ : g_, written);
    }

    static RationalVector powers(const RationalVector& x, int degree, int derivative = 0) {
        RationalVector values(x.size());
        for (int i = 0; i < length(x) && derivative <= degree; ++i)
            values[i] = fraction(factorial(degree), factorial(degree - derivative)) *
                        power(x[i], degree - derivative);
        return values;
    }

    /// The order that is claimed of row i.
    [[nodiscard]] int order_at(int i, Side side, const Claim& claim, int more_rows = 0) const {
        const bool is_near = i < count_in(left_, side) + more_rows ||
                             length(points(side)) - i <= count_in(right_, side) + more_rows;
        return is_near ? claim.boundary_order : claim.order;
    }

    [[nodiscard]] bool is_accurate(const RationalMatrix& q, Side to, Side from, int m, const Claim& claim,
                                   int more_rows = 0) const {
        for (int k = 0; k < claim.order + m; ++k) {
            const RationalVector u = powers(points(from), k);
            const RationalVector wanted = powers(points(to), k, m);
            for (int i = 0; i < length(q); ++i) {
                if (k < order_at(i, to, claim, more_rows) + m &&
                    dot(q[i], u) != dot((to == Side::nodes ? h_ : g_)[i], wanted))
                    return false;
            }
        }
        return true;
    }

    /// The stencil of derivative k at the left end and at the right one, as whole rows. Empty if one is not
    /// exact up to the degree.
    [[nodiscard]] RationalMatrix at_ends(int k, int degree, Side side = Side::nodes) const {
        RationalMatrix rows;
        for (const Table* end : {&left_, &right_}) {
            RationalVector d = k == 0                              ? end->dual_boundary
                               : end->boundary_derivatives.empty() ? end->boundary_derivative
                                                                   : end->boundary_derivatives[k - 1];
            if (d.empty()) d = {1};
            for (int p = 0; p <= std::max(degree, k); ++p) {
                if (dot(d, powers(half_line(*end, side), p)) != powers({0}, p, k)[0]) return {};
            }
            d.resize(points(side).size());
            rows.push_back(d);
        }
        std::reverse(rows[1].begin(), rows[1].end());
        for (Rational& value : rows[1]) value *= k % 2 == 0 ? 1 : -1;
        return rows;
    }

    /// a b^T at the right end, less that at the left one. Without `a`, the value at the end.
    [[nodiscard]] RationalMatrix boundary_term(RationalMatrix a, const RationalMatrix& b) const {
        if (a.empty()) {
            a = zero_matrix(2, length(x_));
            a[0].front() = a[1].back() = 1;
        }
        for (Rational& value : a[0]) value = -value;
        return product(transposed(a), b);
    }

    static bool is_zero(const RationalMatrix& a) {
        return std::all_of(a.begin(), a.end(), [](const RationalVector& row) { return reach(row) == 0; });
    }

    static bool is_energy(const RationalMatrix& a) { return a == transposed(a) && is_semidefinite(a, false); }

    [[nodiscard]] std::string staggered_fault(const Claim& claim) const {
        const RationalMatrix q = weighted(Field::rows, Side::nodes, Side::dual, -1);
        const RationalMatrix back = weighted(Field::dual_rows, Side::dual, Side::nodes, -1);
        const RationalMatrix l = at_ends(0, claim.boundary_order, Side::dual);
        if (l.empty() || !is_accurate(q, Side::nodes, Side::dual, 1, claim) ||
            !is_accurate(back, Side::dual, Side::nodes, 1, claim))
            return "accuracy";
        return combined(q, 1, transposed(back)) == boundary_term({}, l) ? "" : "summation by parts";
    }

    [[nodiscard]] std::string interpolation_fault(const Claim& claim) const {
        const RationalMatrix down = weighted(Field::rows, Side::nodes, Side::dual, 1, fraction(1, 2));
        const RationalMatrix adjoint = combined(transposed(down), 1, transposed(down));
        const bool implied = left_.dual_rows.empty();
        if (!implied && weighted(Field::dual_rows, Side::dual, Side::nodes, 1, fraction(-1, 2), 2) != adjoint)
            return "summation by parts";
        const int more_rows = implied ? std::max(column_count(left_.rows), column_count(right_.rows)) : 0;
        if (!is_accurate(down, Side::nodes, Side::dual, 0, claim) ||
            !is_accurate(adjoint, Side::dual, Side::nodes, 0, claim, more_rows))
            return "accuracy";
        const RationalMatrix gain = product(transposed(down), solve_square(h_, down).value());
        return !left_.further.contractive || is_energy(combined(g_, -2, gain)) ? "" : "semidefinite";
    }

    [[nodiscard]] std::string derivative_fault(const Claim& claim) const {
        const int m = describe(left_.kind).derivative;
        const RationalMatrix q = weighted(Field::rows, Side::nodes, Side::nodes, m % 2 == 0 ? 1 : -1);
        std::vector<RationalMatrix> d(1);
        for (int k = 1; k < m; ++k) {
            if (d.emplace_back(at_ends(k, m == 2 ? 1 : claim.boundary_order + m - 1)).empty())
                return "accuracy";
        }
        if (!is_accurate(q, Side::nodes, Side::nodes, m, claim)) return "accuracy";
        RationalMatrix rest = combined(q, -1, boundary_term({}, d.back()));
        if (m == 2) return energy_fault(combined(rest, -2, rest), d[1], claim);
        rest = combined(rest, fraction(1, m == 3 ? 2 : 1), boundary_term(d[1], d[m - 2]));
        if (m == 3) return is_zero(combined(rest, 1, transposed(rest))) ? "" : "summation by parts";
        return is_energy(rest) ? "" : "semidefinite";
    }

    /// Of M for b = 1.
    [[nodiscard]] std::string energy_fault(const RationalMatrix& m, const RationalMatrix& d,
                                           const Claim& claim) const {
        const Rational borrowing = left_.further.borrowing.value_or(0);
        if (!is_energy(m) || !is_energy(combined(m, -borrowing, product(transposed(d), d))))
            return "semidefinite";
        if (left_.compatible_rows.empty()) return "";
        const RationalMatrix q = weighted(Field::compatible_rows, Side::nodes, Side::nodes, -1);
        RationalMatrix defect = combined(q, 1, transposed(q));
        defect.front().front() += 1;
        defect.back().back() -= 1;
        if (!is_zero(defect) || !is_accurate(q, Side::nodes, Side::nodes, 1, claim))
            return "compatible derivative";
        return is_energy(combined(m, -1, product(transposed(q), solve_square(h_, q).value())))
                   ? ""
                   : "semidefinite";
    }

    [[nodiscard]] RationalMatrix block(int node) const {
        const int n = length(x_);
        const bool is_left =
            node < length(left_.blocks) || (n - node > length(right_.blocks) && 2 * node < n);
        const Table& end = is_left ? left_ : right_;
        const auto index = [&](int i) { return is_left ? i : n - 1 - i; };
        const int k = index(node);
        const int s = length(end.interior_block) / 2;
        RationalMatrix m = zero_matrix(n, n);
        for (int i = 0; i < n; ++i) {
            for (int j = 0; j < n; ++j)
                m[index(i)][index(j)] = k < length(end.blocks)
                                            ? at(end.blocks[k], shell_index(i, j))
                                            : at(at(end.interior_block, i - k + s), j - k + s);
        }
        return m;
    }

    [[nodiscard]] std::string variable_fault(const Claim& claim) const {
        const int n = length(x_);
        const RationalMatrix d = at_ends(1, claim.boundary_order + 1);
        if (d.empty()) return "accuracy";
        const RationalMatrix q = left_.compatible_rows.empty()
                                     ? zero_matrix(n, n)
                                     : weighted(Field::compatible_rows, Side::nodes, Side::nodes, -1);
        std::vector<RationalMatrix> sums(claim.order + 2, zero_matrix(n, n));
        for (int k = 0; k < n; ++k) {
            const RationalMatrix m = block(k);
            if (!is_zero(product({RationalVector(n, 1)}, m))) return "row sums";
            if (!is_energy(m) || !is_energy(combined(m, -1 / h_[k][k], product(transposed({q[k]}), {q[k]}))))
                return "semidefinite";
            for (int p = 0; p < length(sums); ++p) sums[p] = combined(sums[p], power(x_[k], p), m);
        }
        const int reached = std::max(
            {shell_size(column_count(left_.blocks)), shell_size(column_count(right_.blocks)),
             length(left_.blocks) + left_.half_stencil(), length(right_.blocks) + left_.half_stencil()});
        for (int p = 0; p < length(sums); ++p) {
            RationalMatrix flux = zero_matrix(2, n);
            add_multiple(flux[0], powers(x_, p).front(), d[0]);
            add_multiple(flux[1], powers(x_, p).back(), d[1]);
            const RationalMatrix hd = combined(boundary_term({}, flux), -1, sums[p]);
            for (int k = 1; p + k <= claim.order + 1; ++k) {
                const RationalVector wanted = powers(x_, p + k - 1, 1);
                for (int i = 0; i < n; ++i) {
                    const int order = std::min(i, n - 1 - i) < reached ? claim.boundary_order
                                                                       : order_at(i, Side::nodes, claim);
                    if (p + k <= order + 1 && dot(hd[i], powers(x_, k)) != k * dot(h_[i], wanted))
                        return "accuracy";
                }
            }
        }
        return energy_fault(sums[0], d, claim);
    }

    Table left_;
    Table right_;
    Rational span_;
    RationalVector x_;
    RationalVector y_;
    RationalMatrix h_;
    RationalMatrix g_;
};

}  // namespace tests
