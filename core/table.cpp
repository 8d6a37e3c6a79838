#include "byparts/core/table.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

void require_at_most(int value, int limit, std::string_view what) {
    if (value > limit) fail("{} is {}, past the limit of {}", what, value, limit);
}

void validate_claims(const Table& table) {
    const Kind kind = table.kind == Kind::impossibility ? table.certificate->problem.kind : table.kind;
    const int limit = kind == Kind::rule ? limits::rule_order : limits::operator_order;
    const bool needs_central_stencil =
        kind == Kind::norm || (table.kind == Kind::impossibility && kind != Kind::rule);
    if (table.order) {
        if (*table.order < 1) fail("the order must be at least 1, not {}", *table.order);
        require_at_most(*table.order, limit, "the order");
        if (needs_central_stencil && *table.order % 2 != 0) {
            fail("the order of a norm is that of a central stencil, so it is even, not {}", *table.order);
        }
    }
    if (table.boundary_order) {
        if (*table.boundary_order < 0)
            fail("the boundary order cannot be negative: {}", *table.boundary_order);
        require_at_most(*table.boundary_order, limit, "the boundary order");
        if (needs_central_stencil && table.order && *table.boundary_order > *table.order) {
            fail("the boundary order {} of a norm cannot exceed its order {}", *table.boundary_order,
                 *table.order);
        }
    }
    if (table.norm_bound) {
        if (table.kind != Kind::first_derivative) fail("only a first derivative can have \"max_radius\"");
        require_at_most(table.norm_bound->nodes, limits::bound_grid, "the grid of \"max_radius\"");
    }
}

void validate_certificate(const Certificate& certificate) {
    const Problem& problem = certificate.problem;
    if (certificate.width < 0) fail("the width of a certificate cannot be negative: {}", certificate.width);
    const bool by_rows = !certificate.row_polynomials.empty() || !certificate.norm_weights.empty();
    require_at_most(certificate.width, by_rows ? limits::full_norm_rows : limits::width,
                    "the certificate's width");
    require_at_most(length(certificate.polynomial), limits::rule_order, "the length of the polynomial");
    if (problem.kind != Kind::rule && problem.kind != Kind::norm && problem.kind != Kind::first_derivative) {
        fail("no certificate is defined for kind {}", to_string(problem.kind));
    }
    for (const Pin& pin : problem.pins) {
        if ((pin.place.field == Field::weights) != (problem.kind == Kind::rule)) {
            fail("the pin {} does not belong to a {}", to_string(pin), to_string(problem.kind));
        }
    }
}

void validate_norm(const Table& table) {
    if (table.diagonal_norm.empty() == table.full_norm.empty()) {
        fail("a table of kind {} needs one \"norm\" with at least one entry", to_string(table.kind));
    }
    require_at_most(length(table.full_norm), limits::full_norm_rows, "the size of the full norm");
    for (int i = 0; i < length(table.full_norm); ++i) {
        if (table.full_norm[i].size() != table.full_norm.size()) {
            fail("the norm has {} rows, but row {} has {} entries", table.full_norm.size(), i,
                 table.full_norm[i].size());
        }
    }
}

void validate_field(const Table& table, const FieldDescription& field) {
    const auto rows = rows_of(table, field.field);
    const std::string name = field_name(table, field.field);
    if (field.layout == FieldLayout::norm) return validate_norm(table);
    if (field.layout == FieldLayout::stencil) {
        if (table.interior.size() % 2 == 0)
            fail("\"{}\" must have odd length, centred on its node, but it has {} entries", name,
                 table.interior.size());
        require_at_most(length(table.interior), limits::operator_order + 1,
                        "the length of the interior stencil");
        // Where the rows approximate no derivative, no order would rule this out.
        if (describe(table.kind).derivative == 0 && reach(table.interior) == 0)
            fail("\"{}\" cannot be 0 throughout", name);
    } else if (rows.empty() && field.field != Field::nodes && !field.derived) {
        fail("a table of kind {} needs {}\"{}\" with at least one entry", to_string(table.kind),
             field.layout == FieldLayout::rows ? "boundary rows: " : "", name);
    } else if (field.layout != FieldLayout::list) {
        require_at_most(std::max(table.width(), length(table.nodes)), limits::operator_rows,
                        "the number of boundary rows");
        for (const RationalVector& row : rows)
            require_at_most(length(row), 2 * limits::operator_rows, "the length of a boundary row");
    }
}

}  // namespace

std::vector<Place> places(const Table& table) {
    std::vector<Place> all;
    for_each_entry(table, [&](const Place& place, const Rational& /*value*/) { all.push_back(place); });
    return all;
}

Rational value_at(const Table& table, const Place& place) {
    const auto [field, i, j] = place;
    if (field == Field::nodes)
        return i < length(table.nodes) ? table.nodes[i] : table.first_nodes(i + 1).back();
    if (field == Field::weights) return i < length(table.weights) ? table.weights[i] : Rational(1);
    if (field == Field::norm) return table.norm_entry(i, j < 0 ? i : j);
    const auto* matrix = array_of<RationalMatrix>(table, field);
    return matrix != nullptr ? at(at(*matrix, i), j) : at(array_at<RationalVector>(table, field), i);
}

bool is_operator(Kind kind) { return describe(kind).has(Field::rows); }

int classical_boundary_order(NormShape shape, int order) {
    return shape == NormShape::diagonal ? order / 2 : order - 1;
}

NormShape norm_shape(const Table& table) {
    NormShape shape = NormShape::diagonal;
    for (int i = 0; i < length(table.full_norm); ++i) {
        for (int j = 0; j < length(table.full_norm[i]); ++j) {
            if (i == j || table.full_norm[i][j] == 0) continue;
            shape = std::max(shape, i == 0 || j == 0 ? NormShape::full : NormShape::restricted_full);
        }
    }
    return shape;
}

int first_even_node(const Table& table) {
    int first = table.last_listed_node();
    while (first > 0 && table.nodes[first] - table.nodes[first - 1] == 1) --first;
    return first;
}

void validate(const Table& table) {
    if (table.kind == Kind::impossibility && (!table.certificate || !table.order)) {
        fail(R"(an impossibility needs its problem, "order", "width" and "polynomial")");
    }
    validate_claims(table);
    if (table.certificate) validate_certificate(*table.certificate);
    require_at_most(std::max(table.width(), length(table.nodes)), limits::width, "the width");
    for (int i = 1; i < length(table.nodes); ++i) {
        if (table.nodes[i] <= table.nodes[i - 1]) {
            fail("the nodes must increase, but nodes[{}] = {} follows {}", i, to_brief(table.nodes[i]),
                 to_brief(table.nodes[i - 1]));
        }
    }
    const KindDescription& kind = describe(table.kind);
    for_each_array(table, [&](Field field, const auto& array) {
        if (!array.empty() && !kind.has(field))
            fail("the table has coefficients that do not belong to kind {}", kind.name);
    });
    for (const FieldDescription& field : kind.fields) validate_field(table, field);
}

}  // namespace byparts::exact
