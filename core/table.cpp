#include "byparts/core/table.hpp"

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

void validate_operator(const Table& table) {
    if (table.rows.empty()) fail("a table of kind {} needs boundary rows", to_string(table.kind));
    if (table.interior.size() % 2 == 0) {
        fail("\"interior\" must have odd length, centred on its node, but it has {} entries",
             table.interior.size());
    }
    if ((table.kind == Kind::second_derivative) == table.boundary_derivative.empty()) {
        fail("a second derivative, and no other kind, has a \"boundary_derivative\"");
    }
    if (table.kind != Kind::upwind && !table.minus_rows.empty())
        fail("only an upwind pair has two sets of rows");
    require_at_most(std::max(table.width(), length(table.nodes)), limits::operator_rows,
                    "the number of boundary rows");
    require_at_most(length(table.interior), limits::operator_order + 1, "the length of the interior stencil");
    require_at_most(std::max({column_count(table.rows), column_count(table.minus_rows),
                              length(table.boundary_derivative)}),
                    2 * limits::operator_rows, "the length of a boundary row");
}

}  // namespace

std::vector<Place> places(const Table& table) {
    std::vector<Place> all;
    const auto add_list = [&](Field field, const RationalVector& list) {
        for (int i = 0; i < length(list); ++i) all.push_back({field, i});
    };
    const auto add_rows = [&](Field field, const RationalMatrix& rows) {
        for (int i = 0; i < length(rows); ++i) {
            for (int j = 0; j < length(rows[i]); ++j) all.push_back({field, i, j});
        }
    };
    add_list(Field::nodes, table.nodes);
    add_list(Field::weights, table.weights);
    add_list(Field::norm, table.diagonal_norm);
    add_rows(Field::norm, table.full_norm);
    add_list(Field::interior, table.interior);
    add_rows(Field::rows, table.rows);
    add_rows(Field::minus_rows, table.minus_rows);
    add_list(Field::boundary_derivative, table.boundary_derivative);
    return all;
}

Rational value_at(const Table& table, const Place& place) {
    switch (place.field) {
        case Field::nodes:
            return table.first_nodes(place.row + 1).back();
        case Field::weights:
            return place.row < length(table.weights) ? table.weights[place.row] : Rational(1);
        case Field::norm:
            return table.norm_entry(place.row, place.column < 0 ? place.row : place.column);
        case Field::interior:
            return at(table.interior, place.row);
        case Field::rows:
            return at(at(table.rows, place.row), place.column);
        case Field::minus_rows:
            return at(at(table.minus_rows, place.row), place.column);
        case Field::boundary_derivative:
            break;
    }
    return at(table.boundary_derivative, place.row);
}

bool is_operator(Kind kind) {
    return kind == Kind::first_derivative || kind == Kind::upwind || kind == Kind::second_derivative;
}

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
    const bool has_rows = !table.rows.empty() || !table.minus_rows.empty() || !table.interior.empty();
    const bool needs_norm = table.kind == Kind::norm || is_operator(table.kind);
    if ((has_rows && !is_operator(table.kind)) || (table.norm_size() > 0 && !needs_norm) ||
        (!table.weights.empty() && table.kind != Kind::rule)) {
        fail("the table has coefficients that do not belong to kind {}", to_string(table.kind));
    }
    if (table.kind == Kind::rule && table.weights.empty())
        fail("a rule needs \"weights\" with at least one entry");
    if (needs_norm) validate_norm(table);
    if (is_operator(table.kind)) validate_operator(table);
}

}  // namespace byparts::exact
