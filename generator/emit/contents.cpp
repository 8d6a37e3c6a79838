#include "byparts/generator/emit/contents.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/stiffness.hpp"

namespace byparts::exact {
namespace {

NamedArray named_array(const FieldDescription& field, const Table& table, RationalMatrix rows,
                       bool is_matrix) {
    const int columns = column_count(rows);
    for (RationalVector& row : rows) row.resize(columns);
    const bool product = field.layout == FieldLayout::rows && table.form_of(field.field) == Form::product;
    const FieldNames& names = product ? field.product_names : field.names;
    const bool diagonal = field.layout == FieldLayout::norm && !is_matrix;
    const char* weights = field.field == Field::norm
                              ? "The first diagonal entries of H; the others are 1."
                              : "The same for the second grid, as if its spacing were 1.";
    return {std::string(names.file),
            std::string(diagonal ? weights : field.meaning),
            is_matrix,
            std::move(rows),
            std::string(names.latex),
            diagonal};
}

void add_block_arrays(const FieldDescription& field, const Table& table, bool separate,
                      std::vector<NamedArray>& arrays) {
    RationalMatrix stacked;
    for (int k = 0; k < length(table.blocks); ++k) {
        RationalMatrix block = unpacked_block(table.blocks[k]);
        if (separate) {
            NamedArray& array = arrays.emplace_back(named_array(field, table, block, true));
            array.name += std::to_string(k);
            array.meaning = fmt::format("M_{}, in H D2(b) = -sum_k b_k M_k - b_0 e d^T.", k);
            array.symbol = fmt::format("\\mathrm{{{}}}", array.name);
        }
        block.resize(shell_size(column_count(table.blocks)));
        stacked.insert(stacked.end(), block.begin(), block.end());
    }
    if (!separate) arrays.push_back(named_array(field, table, stacked, true));
}

std::vector<NamedArray> arrays_of(const Table& table, bool separate_blocks) {
    const TableFields<Rational> fields(table);
    std::vector<NamedArray> arrays;
    for (const FieldDescription& field : fields.kind().fields) {
        const RationalMatrix& rows = fields.rows(field.field);
        const bool full_norm = field.field == Field::norm ? !table.full_norm.empty()
                                                          : holds_norm(field.field) && rows.size() > 1;
        if (full_norm && field.field == Field::norm)
            arrays.push_back(named_array(shared_fields::weights, table, {table.quadrature_weights()}, false));
        if (field.layout == FieldLayout::blocks) {
            add_block_arrays(field, table, separate_blocks, arrays);
        } else if (!rows.empty()) {
            const bool is_matrix = field.layout == FieldLayout::rows || field.layout == FieldLayout::block ||
                                   field.layout == FieldLayout::boundary_stencils;
            arrays.push_back(named_array(field, table, rows, full_norm || is_matrix));
        }
    }
    if (table.further.singularity)
        arrays.push_back({"singularity",
                          "The exponent g of the singular factor x^g; 0 stands for log x.",
                          false,
                          {{*table.further.singularity}}});
    if (table.further.borrowing)
        arrays.push_back({"borrowing",
                          "An a for which M - a d d^T is semidefinite.",
                          false,
                          {{*table.further.borrowing}}});
    return arrays;
}

std::vector<std::pair<std::string, int>> further_orders_of(const FurtherClaims& claims) {
    std::vector<std::pair<std::string, int>> orders;
    for (const auto& [field, order] : claims.orders) orders.emplace_back("compatible_order", order);
    for (const auto& [field, order] : claims.boundary_orders)
        orders.emplace_back(field == Field::rows        ? "boundary_order_f2c"
                            : field == Field::dual_rows ? "boundary_order_c2f"
                                                        : "compatible_boundary_order",
                            order);
    if (claims.boundary_derivative_order)
        orders.emplace_back("boundary_derivative_order", *claims.boundary_derivative_order);
    if (claims.two_sided) orders.emplace_back("two_sided", 1);
    if (claims.contractive) orders.emplace_back("contractive", 1);
    return orders;
}

}  // namespace

void add_contents(const Table& table, bool separate_blocks, Listing& listing) {
    listing.arrays = arrays_of(table, separate_blocks);
    for (auto& order : further_orders_of(table.further)) listing.orders.push_back(std::move(order));
    for (const Table& right : table.right) {
        for (NamedArray& array : arrays_of(right, separate_blocks)) {
            if (array.name.ends_with("interior")) continue;
            array.name = "right_" + array.name;
            array.meaning = "The same for the right end.";
            std::string letters = array.name;
            std::erase(letters, '_');
            if (!array.symbol.empty()) array.symbol = fmt::format("\\mathrm{{{}}}", letters);
            listing.arrays.push_back(std::move(array));
        }
        if (right.boundary_order) listing.orders.emplace_back("right_boundary_order", *right.boundary_order);
        for (const auto& [name, order] : further_orders_of(right.further))
            listing.orders.emplace_back("right_" + name, order);
    }
}

std::vector<std::string> stencil_remarks(const Table& table) {
    const TableFields<Rational> fields(table);
    if (fields.kind().dual == DualGrid::none) return {};
    const int first = fields.stencil_row(Field::rows, 0).first;
    if (fields.kind().dual == DualGrid::staggered)
        return {fmt::format(
            "Counting from 0, a later row i of D starts at column i{:+}, and one of D_dual at column i{:+}.",
            first, fields.stencil_row(Field::dual_rows, 0).first)};
    return {
        fmt::format("Counting from 0, a later row i of I_f2c starts at column 2i{:+}. The later rows of "
                    "I_c2f are twice the columns of that stencil.",
                    first)};
}

}  // namespace byparts::exact
