// From a verified table to the runtime, with no header between them.
#pragma once

#include "byparts/core/error.hpp"
#include "byparts/core/operator.hpp"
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
    exact::Table table = in_form(verified.table, exact::Form::derivative);
    const bool is_plain = describe(table.kind).is_plain();
    if (!is_plain) table.rows.clear();
    return {verified.report.quadrature_order.value(),
            number(verified.report.error_constant.value()),
            list(table.nodes),
            list(table.quadrature_weights()),
            rows(table.full_norm),
            is_plain ? describe(table.kind).derivative : 0,
            list(table.interior),
            rows(table.rows),
            rows(table.minus_rows),
            verified.report.grid_sizes ? static_cast<std::size_t>(verified.report.grid_sizes->least) : 0,
            table.further.two_sided};
}

}  // namespace byparts::integration
