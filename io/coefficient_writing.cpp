// A table as a coefficient file.
#include "byparts/core/operator.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/io/coefficient_json.hpp"

namespace byparts::exact {
namespace {

Json bound_json(const NormBound& claim) {
    return Json::object().set("bound", to_json(claim.bound)).set("nodes", to_json(claim.nodes));
}

void write_proof(const Certificate& certificate, Json& json) {
    json.set("width", to_json(certificate.width));
    if (certificate.row_polynomials.empty()) {
        json.set("polynomial", to_json(certificate.polynomial));
        return;
    }
    json.set("row_polynomials", to_json(certificate.row_polynomials));
    if (!certificate.norm_weights.empty()) json.set("norm_weights", to_json(certificate.norm_weights));
    if (!certificate.bound_vectors.empty())
        json.set("bound_weights", to_json(certificate.bound_weights))
            .set("bound_vectors", to_json(certificate.bound_vectors));
}

void write_certificate(const Table& table, Json& json) {
    const Problem& problem = table.certificate->problem;
    Json object = Json::object();
    if (table.kind == Kind::impossibility) {
        object.set("kind", to_json(to_string(problem.kind)));
        if (problem.kind == Kind::rule) {
            object.set("nonnegative", to_json(problem.nonnegative));
        } else {
            object.set("norm", to_json(to_string(problem.shape)));
        }
    } else {
        write_proof(*table.certificate, object);
    }
    if (problem.norm_bound) object.set("max_radius", bound_json(*problem.norm_bound));
    if (!problem.pins.empty()) object.set("pins", to_json(problem.pins));
    json.set(table.kind == Kind::impossibility ? "problem" : "narrower_impossible", std::move(object));
    if (table.kind == Kind::impossibility) write_proof(*table.certificate, json);
}

/// The first format that can hold the table.
int format_of(const Table& table) {
    const bool is_new = !table.right.empty() || table.further != FurtherClaims() ||
                        !table.compatible_rows.empty() ||
                        (table.norm_bound && table.kind != Kind::first_derivative) ||
                        (table.certificate && table.certificate->problem.norm_bound);
    return is_new ? 2 : describe(table.kind).format;
}

void write_further_claims(const Table& table, Json& json) {
    const FurtherClaims& claims = table.further;
    const auto write_order = [](Json& object, const char* key, const std::map<Field, int>& orders,
                                Field field) {
        if (orders.contains(field)) object.set(key, to_json(orders.at(field)));
    };
    write_order(json, "boundary_order_f2c", claims.boundary_orders, Field::rows);
    write_order(json, "boundary_order_c2f", claims.boundary_orders, Field::dual_rows);
    if (claims.singularity) json.set("singularity", to_json(singularity_name(*claims.singularity)));
    if (claims.two_sided) json.set("two_sided", to_json(true));
    if (claims.contractive) json.set("contractive", to_json(true));
    if (claims.boundary_derivative_order)
        json.set("boundary_derivative_order", to_json(claims.boundary_derivative_order));
    if (claims.borrowing) json.set("borrowing", to_json(claims.borrowing));
    if (table.compatible_rows.empty()) return;
    Json first =
        Json::object().set("format", to_json(1)).set("kind", to_json(to_string(Kind::first_derivative)));
    write_order(first, "order", claims.orders, Field::compatible_rows);
    write_order(first, "boundary_order", claims.boundary_orders, Field::compatible_rows);
    if (!table.nodes.empty()) first.set("nodes", to_json(table.nodes));
    first.set("norm", table.full_norm.empty() ? to_json(table.diagonal_norm) : to_json(table.full_norm));
    first.set("interior", to_json(table.compatible_interior));
    first.set(table.form_of(Field::compatible_rows) == Form::product ? "Q" : "D",
              to_json(table.compatible_rows));
    json.set("compatible_with", std::move(first));
}

Json entries_json(const RationalVector& values, int digits) {
    Json list = Json::array();
    for (const Rational& value : values) list.add(to_json(entry_text(value, digits)));
    return list;
}

Json entries_json(const RationalMatrix& rows, int digits) {
    Json list = Json::array();
    for (const RationalVector& row : rows) list.add(entries_json(row, digits));
    return list;
}

/// All that belongs to one end.
void write_end(const Table& table, Json& json) {
    const KindDescription& kind = describe(table.kind);
    const Form form = kind.has_product_form() ? table.form : Form::derivative;
    const auto is_left_out = [&](const FieldDescription& field) {
        return field.derived && rows_of(table, field.field).empty();
    };
    if ((form != table.form && is_operator(table.kind)) ||
        std::any_of(kind.fields.begin(), kind.fields.end(), is_left_out))
        return write_end(in_form(table, form), json);
    if (table.order) json.set("order", to_json(*table.order));
    if (table.boundary_order) json.set("boundary_order", to_json(*table.boundary_order));
    for_each_array(table, [&](Field field, const auto& values) {
        const bool is_nested = field == Field::compatible_rows || field == Field::compatible_interior;
        if (!values.empty() && !is_nested && field != Field::blocks)
            json.set(field_name(table, field), entries_json(values, table.digits));
    });
    std::vector<RationalMatrix> blocks;
    for (const RationalVector& block : table.blocks) blocks.push_back(unpacked_block(block));
    if (!blocks.empty()) json.set(field_name(table, Field::blocks), to_json(blocks));
    write_further_claims(table, json);
    if (table.norm_bound) json.set("max_radius", bound_json(*table.norm_bound));
    if (table.certificate) write_certificate(table, json);
}

}  // namespace

Json to_json(const Pin& pin) { return to_json(to_string(pin)); }

Json to_json(const Table& table) {
    Json json = Json::object();
    json.set("format", to_json(format_of(table))).set("kind", to_json(to_string(table.kind)));
    if (!table.name.empty()) json.set("name", to_json(table.name));
    if (!table.source.empty()) json.set("source", to_json(table.source));
    write_end(table, json);
    for (const Table& right : table.right) {
        Json end = Json::object();
        write_end(right, end);
        json.set("right", std::move(end));
    }
    return json;
}

}  // namespace byparts::exact
