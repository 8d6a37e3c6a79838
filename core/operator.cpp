#include "byparts/core/operator.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

RationalMatrix divided_by_norm(const HalfLine<Rational>& norm, RationalMatrix rows) {
    const int size = norm.corner();
    auto corner = solve_square(norm.rows(size), {rows.begin(), rows.begin() + size});
    if (!corner) fail("the norm is singular, so D = H^-1 Q does not exist");
    std::move(corner->begin(), corner->end(), rows.begin());
    return rows;
}

}  // namespace

RationalVector central_stencil(int order, int derivative) {
    const int s = order / 2;
    RationalVector stencil(2 * s + 1);
    for (int v = 1; v <= s; ++v) {
        const Rational alpha = fraction((v % 2 == 0 ? -1 : 1) * factorial(s) * factorial(s),
                                        v * factorial(s + v) * factorial(s - v));
        stencil[s + v] = derivative == 1 ? alpha : 2 * alpha / v;
        stencil[s - v] = derivative == 1 ? -alpha : stencil[s + v];
        stencil[s] -= stencil[s + v] + stencil[s - v];
    }
    return stencil;
}

Table in_form(const Table& table, Form form) { return in_forms(table, form, {}); }

Table in_forms(const Table& table, Form form, const std::map<Field, Form>& forms) {
    Table result = table;
    result.form = form;
    result.forms = forms;
    const TableFields<Rational> fields(table);
    for (const FieldDescription& field : row_fields(table)) {
        RationalMatrix& rows = array_at<RationalMatrix>(result, field.field);
        const int width = closure_width(table, field.field);
        const Form wanted = result.form_of(field.field);
        if (table.form_of(field.field) == wanted && length(rows) == width) continue;
        rows = fields.product(field.field).rows(width);
        if (wanted == Form::derivative) rows = divided_by_norm(fields.norm(field.to), std::move(rows));
        for (RationalVector& row : rows) row.resize(std::max(reach(row), 1));
    }
    for (Table& right : result.right) right = in_form(right, form);
    return result;
}

RationalMatrix assemble_norm(const Table& table, int n) {
    const auto norm_of = [](const Table& end) {
        const Coefficients<Rational> alone{
            .kind = Kind::norm, .diagonal_norm = end.diagonal_norm, .full_norm = end.full_norm};
        return TableFields<Rational>(alone).norm();
    };
    return on_grid(norm_of(table), norm_of(table.right.empty() ? table : table.right.front()), 1, n);
}

RationalMatrix assemble_product(const Table& table, int n, bool minus) {
    const TableFields<Rational> fields(table);
    const KindDescription& kind = fields.kind();
    if (kind.dual != DualGrid::none || kind.has(Field::blocks))
        fail("a table of kind {} is no single square matrix", kind.name);
    if (!kind.has(Field::rows)) return zero_matrix(n, n);
    const Field field = minus ? kind.find(Field::rows)->partner : Field::rows;
    const TableFields<Rational> right(table.right.empty() ? table : table.right.front());
    return on_grid(fields.product(field), right.product(kind.mirror_of(field)), kind.parity(), n);
}

}  // namespace byparts::exact
