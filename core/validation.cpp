// Whether a table has the fields of its kind, in possible shapes and within the limits.
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/stiffness.hpp"

namespace byparts::exact {
namespace {

void require_at_most(int value, int limit, std::string_view what) {
    if (value > limit) fail("{} is {}, past the limit of {}", what, value, limit);
}

void require_boundary_order(const Table& table, int order) {
    const int least = describe(table.kind).least_boundary_order();
    if (order < 0 && least == 0) fail("the boundary order cannot be negative: {}", order);
    if (order < least) fail("a boundary order below {} claims nothing of this kind: {}", least, order);
}

void validate_further_claims(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    const FurtherClaims& claims = table.further;
    for (const auto* orders : {&claims.orders, &claims.boundary_orders}) {
        for (const auto& [field, order] : *orders) {
            if (!kind.holds_rows(field)) fail("the table claims an order for rows that it does not have");
            if (order < (orders == &claims.orders ? 1 : 0))
                fail("{} cannot have the order {}", field_name(table, field), order);
            require_at_most(order, limits::operator_order, "an order");
        }
    }
    if (claims.contractive && kind.dual != DualGrid::halved)
        fail("only an interpolation can be \"contractive\"");
    if ((claims.borrowing || claims.boundary_derivative_order) && kind.derivative != 2)
        fail(R"(only a second derivative can have "borrowing" or "boundary_derivative_order")");
    if (claims.borrowing && *claims.borrowing < 0) fail("\"borrowing\" cannot be negative");
    if (claims.boundary_derivative_order.value_or(1) < 1)
        fail("\"boundary_derivative_order\" must be at least 1");
    require_at_most(claims.boundary_derivative_order.value_or(1), limits::operator_order,
                    "the order of the boundary derivative");
    if (table.compatible_rows.empty() != table.compatible_interior.empty())
        fail("a compatible first derivative needs both its boundary rows and its interior stencil");
}

void validate_singularity(const Table& table) {
    const auto& exponent = table.further.singularity;
    if (table.further.two_sided && !exponent) fail(R"("two_sided" needs a "singularity")");
    if (!exponent) return;
    if (table.kind != Kind::rule || table.certificate)
        fail("only a rule without a certificate can have a singularity");
    if (*exponent != 0) parse_singularity(to_string(*exponent));
    if (*exponent > limits::singular_exponent)
        fail("the exponent is past the limit of {}", limits::singular_exponent);
    if (!table.nodes.empty() && table.nodes.front() < 0)
        fail("a singular rule has no node before its singular point, but the first is {}",
             to_brief(table.nodes.front()));
    require_at_most(table.order.value_or(0), limits::singular_order, "the order of a singular rule");
    require_at_most(std::max(table.width(), length(table.nodes)), limits::singular_width,
                    "the width of a singular rule");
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
        require_boundary_order(table, *table.boundary_order);
        require_at_most(*table.boundary_order, limit, "the boundary order");
        if (needs_central_stencil && table.order && *table.boundary_order > *table.order) {
            fail("the boundary order {} of a norm cannot exceed its order {}", *table.boundary_order,
                 *table.order);
        }
    }
    if (table.norm_bound) {
        if (const int derivative = describe(table.kind).derivative; derivative != 1 && derivative != 2)
            fail("only a first or second derivative can have \"max_radius\"");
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
    if (problem.norm_bound) {
        if (problem.kind != Kind::first_derivative)
            fail("only the problem of a first derivative can have \"max_radius\"");
        require_at_most(problem.norm_bound->nodes, limits::bound_grid, "the grid of \"max_radius\"");
    }
    require_at_most(std::max(length(certificate.bound_vectors), length(certificate.bound_weights)),
                    2 * limits::full_norm_rows + 1, "the number of \"bound_vectors\"");
    for (const Pin& pin : problem.pins) {
        const bool of_operator = pin.place.field == Field::norm || pin.place.field == Field::rows;
        if (problem.kind == Kind::rule ? pin.place.field != Field::weights : !of_operator) {
            fail("the pin {} does not belong to a {}", to_string(pin), to_string(problem.kind));
        }
    }
}

void require_square(const RationalMatrix& rows, std::string_view what) {
    for (int i = 0; i < length(rows); ++i) {
        if (rows[i].size() != rows.size())
            fail("{} has {} rows, but row {} has {} entries", what, rows.size(), i, rows[i].size());
    }
}

void validate_norm(const Table& table, Field field, const std::string& name) {
    const RationalVector& diagonal = array_at<RationalVector>(table, field);
    const RationalMatrix& full = array_at<RationalMatrix>(table, field);
    if (diagonal.empty() == full.empty())
        fail("a table of kind {} needs one \"{}\" with at least one entry", to_string(table.kind), name);
    require_at_most(length(full), limits::full_norm_rows, "the size of the full norm");
    if (field == Field::dual_norm)
        require_at_most(length(diagonal), limits::operator_rows, "the size of the second norm");
    require_square(full, field == Field::norm ? "the norm" : name);
}

void validate_stencil(const Table& table, const RationalVector& stencil, const std::string& name) {
    const KindDescription& kind = describe(table.kind);
    if (kind.dual == DualGrid::staggered) {
        if (stencil.empty() || stencil.size() % 2 != 0)
            fail("\"{}\" of a staggered pair must have even length, but it has {} entries", name,
                 stencil.size());
    } else if (stencil.size() % 2 == 0) {
        fail("\"{}\" must have odd length, centred on its node, but it has {} entries", name, stencil.size());
    }
    require_at_most(length(stencil), limits::operator_order + 1, "the length of the interior stencil");
    // Where the rows approximate no derivative, no order would rule this out.
    if (kind.derivative == 0 && reach(stencil) == 0) fail("\"{}\" cannot be 0 throughout", name);
}

void validate_blocks(const Table& table) {
    require_square(table.interior_block, "\"M_interior\"");
    if (table.interior_block.size() % 2 == 0)
        fail("\"M_interior\" must have odd size, centred on its node, but it has {} rows",
             table.interior_block.size());
    if (length(table.blocks) < table.half_stencil())
        fail(R"("M" needs at least {} blocks, or "M_interior" would pass the boundary; it has {})",
             table.half_stencil(), table.blocks.size());
    require_at_most(length(table.blocks), limits::block_rows, "the number of blocks");
    require_at_most(std::max(shell_size(column_count(table.blocks)), length(table.interior_block)),
                    limits::block_rows, "the size of a block");
}

void validate_field(const Table& table, const FieldDescription& field) {
    const auto rows = rows_of(table, field.field);
    const std::string name = field_name(table, field.field);
    if (rows.empty() && (field.optional || field.derived || field.field == Field::nodes)) return;
    if (field.layout == FieldLayout::norm) return validate_norm(table, field.field, name);
    if (field.layout == FieldLayout::stencil)
        return validate_stencil(table, array_at<RationalVector>(table, field.field), name);
    if (rows.empty()) {
        fail("a table of kind {} needs {}\"{}\" with at least one entry", to_string(table.kind),
             field.layout == FieldLayout::rows ? "boundary rows: " : "", name);
    }
    if (field.layout == FieldLayout::list) return;
    require_at_most(std::max({table.width(), length(table.nodes), length(table.dual_nodes), length(rows)}),
                    limits::operator_rows, "the number of boundary rows");
    if (field.layout == FieldLayout::blocks) return validate_blocks(table);
    for (const RationalVector& row : rows)
        require_at_most(length(row), 2 * limits::operator_rows, "the length of a boundary row");
    const int lower = describe(table.kind).derivative - 1;
    if (field.layout == FieldLayout::boundary_stencils && length(rows) != lower)
        fail("\"{}\" needs the stencils of the first {} derivatives, but it has {}", name, lower,
             rows.size());
}

void validate_nodes(const RationalVector& nodes, std::string_view name) {
    for (int i = 1; i < length(nodes); ++i) {
        if (nodes[i] <= nodes[i - 1])
            fail("the nodes must increase, but {}[{}] = {} follows {}", name, i, to_brief(nodes[i]),
                 to_brief(nodes[i - 1]));
    }
}

void validate_right_end(const Table& table) {
    const Table& right = table.right.front();
    if (table.right.size() > 1 || !right.right.empty() || right.kind != table.kind ||
        table.kind == Kind::impossibility)
        fail("\"right\" must be one end of the same kind of table");
    if (right.compatible_rows.empty() != table.compatible_rows.empty())
        fail("only one end has \"compatible_with\"");
    try {
        validate(right);
    } catch (const InputError& error) {
        fail("in \"right\": {}", error.what());
    }
}

}  // namespace

void validate(const Table& table) {
    if (table.kind == Kind::impossibility && (!table.certificate || !table.order)) {
        fail(R"(an impossibility needs its problem, "order", "width" and "polynomial")");
    }
    validate_claims(table);
    if (table.certificate) validate_certificate(*table.certificate);
    require_at_most(std::max(table.width(), length(table.nodes)), limits::width, "the width");
    validate_nodes(table.nodes, "nodes");
    validate_nodes(table.dual_nodes, "dual_nodes");
    const KindDescription& kind = describe(table.kind);
    for_each_array(table, [&](Field field, const auto& array) {
        if (!array.empty() && !kind.has(field))
            fail("the table has coefficients that do not belong to kind {}", kind.name);
    });
    for (const FieldDescription& field : kind.fields) validate_field(table, field);
    validate_further_claims(table);
    validate_singularity(table);
    if (kind.dual != DualGrid::none &&
        abs(TableFields<Rational>(table).exact_shift()) > limits::operator_rows)
        fail("the two grids lie more than the limit of {} points apart", limits::operator_rows);
    if (!table.right.empty()) validate_right_end(table);
}

}  // namespace byparts::exact
