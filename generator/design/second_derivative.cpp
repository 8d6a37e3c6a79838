// Narrow second derivatives: H D2 = -M - e d^T with the central stencil.
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/generator/design/corners.hpp"
#include "byparts/generator/design/design.hpp"
#include "byparts/generator/design/squares.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {
namespace {

/// The largest a of three digits for which M - a d d^T is semidefinite.
Rational borrowing_of(const Table& table, const MatrixOf& bordered_stiffness) {
    const MatrixXd a =
        bordered_stiffness({table, [](const Place& /*place*/, const Rational& x) { return to_double(x); }});
    const Eigen::Index last = a.rows() - 1;
    const VectorXd d = a.col(last).head(last);
    const Rational most((1 + 1e-13) / d.dot(solve_general(a.topLeftCorner(last, last), d).col(0)));
    const Rational unit = power(10, decimal_exponent(most) - 2);
    return Rational(floor_of(most / unit)) * unit;
}

/// M is free in a corner of this size.
Design narrow_design(const Brief& brief, int corner) {
    const int tau = brief.boundary_order;
    const RationalVector stencil = central_stencil(brief.order, 2);
    Design design{{Kind::second_derivative, brief, stencil}};
    Blueprint& b = design.blueprint;
    const std::vector<Affine>& d = b.table.boundary_derivative =
        b.unknown_stencil(Field::boundary_derivative, std::max(brief.width, tau + 2), 1, tau + 1);
    b.unknown_corner(Field::rows, corner, corner, tau + 2, 1);
    b.table.rows[0].resize(std::max(b.table.rows[0].size(), d.size()));
    for (int j = 1; j < length(d); ++j) b.table.rows[0][j] += -d[j];
    b.require_accuracy(Field::rows, 2);

    const auto with_slope = [tail = Tail(centred_sum({0}, -1, stencil))](const TableFields<double>& t) {
        const HalfLine<double> slope = transpose(t.first_row(t.list(Field::boundary_derivative)));
        // The sum has a corner that holds d.
        const MatrixXd stiffness = tail.corner(stiffness_of(t) + Rational(0) * slope);
        return bordered(stiffness, dense_corner(slope, static_cast<int>(stiffness.rows()), 1),
                        MatrixXd::Zero(1, 1));
    };
    design.borrowing = off_polynomials(with_slope, brief, 1, 1);
    design.finish = [bordered_stiffness = design.borrowing](Table table) {
        table.further.borrowing = borrowing_of(table, bordered_stiffness);
        return in_form(table, Form::derivative);
    };
    return design;
}

void share_derivative(Blueprint& b, const Table& first) {
    b.table.compatible_interior = constants(first.interior);
    for (const RationalVector& row : first.rows) b.table.compatible_rows.push_back(constants(row));
}

Table with_claims_of(Table table, const Table& first) {
    table.further.orders[Field::compatible_rows] = first.order.value();
    table.further.boundary_orders[Field::compatible_rows] = first.boundary_order.value();
    return table;
}

/// M - D^T H D annihilates the polynomials up to the boundary order, and accuracy leaves it very little on
/// the next. That one is scaled up, or the search would see no room at all. A border of `extra` rows holds
/// -u'.
MatrixOf off_exact_degrees(MatrixOf corner, const Brief& brief, int extra) {
    return [=, whole = std::move(corner),
            basis = std::make_shared<std::optional<MatrixXd>>()](const TableFields<double>& table) {
        const MatrixXd a = whole(table);
        if (*basis) return restricted(a, **basis);
        const int size = static_cast<int>(a.rows()) - extra;
        const int degree = brief.boundary_order + 1;
        const MatrixXd units = without_polynomials(brief.first_nodes(size), degree + 1);
        MatrixXd& columns = basis->emplace(MatrixXd::Zero(size + extra, std::max(size - degree, 0) + extra));
        columns.topLeftCorner(size, units.cols()) = units;
        columns.bottomRightCorner(extra, extra).setIdentity();
        if (size > degree) {
            const auto [values, slopes] = small_polynomial(brief.first_nodes(size), degree);
            columns.col(units.cols()) << values, -slopes.head(extra);
            columns.col(units.cols()) *= std::pow(2, degree) / std::sqrt(size);
        }
        return restricted(a, columns);
    };
}

}  // namespace

Design second_derivative_design(const Brief& brief) {
    Design design = narrow_design(brief, brief.width);
    design.fits_waves = true;
    const RationalVector stencil = centred_sum({0}, -1, central_stencil(brief.order, 2));
    if (brief.first == nullptr) {
        design.definite = {off_polynomials(
            [tail = Tail(stencil)](const auto& t) { return tail.corner(stiffness_of(t)); }, brief, 1)};
        return design;
    }
    share_derivative(design.blueprint, *brief.first);
    const auto remainder =
        [tail = Tail(centred_sum(stencil, -1, squared_stencil(brief.first->interior)))](const auto& t) {
            return tail.corner(stiffness_of(t) - transpose(t.product(Field::compatible_rows)) *
                                                     t.divided(Field::compatible_rows));
        };
    design.definite = {off_exact_degrees(remainder, brief, 0)};
    design.finish = [finish = design.finish, first = *brief.first](const Table& table) {
        return with_claims_of(*finish(table), first);
    };
    return design;
}

// With M_k = H_k d_k d_k^T + R_k for the rows d_k of a first derivative, every condition on a variable
// coefficient holds if the R_k annihilate the polynomials up to the boundary order and their sum is right for
// b = 1. So this is the design for b = 1, with the blocks of the later nodes taken out, and `as_squares`
// shares the rest among the first.
Design variable_design(const Brief& brief) {
    const int s = brief.order / 2;
    const int size = brief.blocks + s;
    Design design = narrow_design(brief, size);
    Blueprint& b = design.blueprint;
    if (brief.first != nullptr) {
        share_derivative(b, *brief.first);
    } else {
        b.table.compatible_interior = constants(central_stencil(brief.order));
        b.unknown_corner(Field::compatible_rows, brief.width, brief.width, brief.boundary_order + 1, -1);
        b.require_accuracy(Field::compatible_rows, 1);
    }
    const MatrixXd later = to_eigen(later_blocks(brief.order, brief.blocks));
    const auto rest = [=](const TableFields<double>& t) {
        return bordered(dense_corner(stiffness_of(t), size, size) - later,
                        dense_corner(t.product(Field::compatible_rows), brief.blocks, size).transpose(),
                        dense_corner(t.norm(), brief.blocks, brief.blocks));
    };
    design.definite = {off_exact_degrees(rest, brief, brief.blocks)};
    design.finish = [finish = design.finish, brief](const Table& constant) {
        std::optional<Table> table = as_squares(*finish(constant), brief.blocks);
        if (table && brief.first != nullptr) return std::optional(with_claims_of(*table, *brief.first));
        if (table) table->compatible_rows.clear();
        if (table) table->compatible_interior.clear();
        return table;
    };
    return design;
}

}  // namespace byparts::exact
