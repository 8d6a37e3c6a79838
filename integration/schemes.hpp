// From a verified table to the runtime, with no header between them.
#pragma once

#include "byparts/core/error.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/scheme.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::integration {

struct Verified {
    exact::Table table;  ///< As written, with the orders that were verified.
    exact::Report report;
};

template <class Real>
Scheme<Real> scheme_of(const Verified& verified) {
    const auto number = [](const exact::Rational& value) {
        return detail::from_fraction<Real>(exact::to_string(value));
    };
    const auto list = [&](const exact::RationalVector& values) {
        std::vector<Real> result;
        std::transform(values.begin(), values.end(), std::back_inserter(result), number);
        return result;
    };
    const auto rows = [&](const exact::RationalMatrix& values) {
        std::vector<std::vector<Real>> result;
        std::transform(values.begin(), values.end(), std::back_inserter(result), list);
        for (std::vector<Real>& row : result) {
            while (row.size() > 1 && row.back() == 0) row.pop_back();
        }
        return result;
    };
    if (!verified.table.right.empty())
        throw exact::InputError("the table has a right end of its own, and the runtime mirrors the left one");
    const exact::Table table = in_form(verified.table, exact::Form::derivative);
    const exact::TableFields<exact::Rational> fields(table);
    Scheme<Real> s;
    s.order = verified.report.quadrature_order.value();
    s.error_constant = number(verified.report.error_constant.value());
    s.nodes = list(table.nodes);
    s.weights = list(table.quadrature_weights());
    s.full_norm = rows(table.full_norm);
    s.certified_from =
        verified.report.grid_sizes ? static_cast<std::size_t>(verified.report.grid_sizes->least) : 0;
    s.two_sided = table.further.two_sided;
    s.interior = list(table.interior);
    s.rows = rows(table.rows);
    s.minus_rows = rows(table.minus_rows);
    s.set_kind(describe(table.kind).name);
    if (s.derivative == 0 && s.sort == Sort::plain) return s;

    using exact::Field;
    s.boundary_derivative = list(table.boundary_derivative);
    for (const exact::RationalVector& block : table.blocks)
        s.blocks.push_back(rows(exact::unpacked_block(block)));
    if (s.sort == Sort::variable) s.blocks.push_back(rows(fields.rows(Field::interior_block)));
    Scheme<Real> other = s;
    other.rows = rows(table.compatible_rows);
    other.interior = list(table.compatible_interior);
    if (fields.kind().dual != exact::DualGrid::none) {
        const exact::RationalMatrix& norm = fields.rows(Field::dual_norm);
        other = {1, Real(1), s.sort == Sort::staggered ? list(fields.list(Field::dual_nodes)) : s.nodes};
        if (norm.size() == 1) other.weights = list(norm.front());
        if (norm.size() > 1) detail::NormOf<Real>{other} = rows(norm);
        other.rows = rows(fields.rows(Field::dual_rows));
        other.boundary_value = list(fields.list(Field::dual_boundary));
    }
    if (!other.rows.empty()) s.adopt(std::move(other));
    return s;
}

}  // namespace byparts::integration
