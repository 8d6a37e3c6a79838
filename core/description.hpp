// What a kind of table consists of. Readers, emitters, printers and the search for typos work from this.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

enum class FieldLayout {
    list,               ///< One entry for each of the first nodes.
    norm,               ///< The corner of H: a list for a diagonal, or a square matrix.
    stencil,            ///< Centred on its node.
    rows,               ///< Boundary rows from column 0, which the stencil continues.
    boundary_stencil,   ///< One row from column 0, for a value at the boundary.
    boundary_stencils,  ///< Such a row for each derivative below the kind's own.
    block,              ///< A square of odd size, centred on its node.
    blocks,             ///< A square from row and column 0 for each of the first nodes.
};

/// The nodes, or a kind's second grid.
enum class Side { nodes, dual };

enum class DualGrid { none, staggered, halved };

struct FieldNames {
    std::string_view file;   ///< In coefficient files, emitted code and reports.
    std::string_view latex;  ///< The symbol of an entry.
    std::string_view usual;  ///< Of rows in people's code: in lower case, and each between blanks.
};

struct FieldDescription {
    Field field = Field::rows;
    FieldLayout layout = FieldLayout::rows;
    FieldNames names;
    std::string_view meaning = "Boundary rows, from the first column.";

    // For rows:
    FieldNames product_names;  ///< Of H times them.
    /// Summation by parts pairs entry (i, j) with its (j, i). On one grid, the right end mirrors its left
    /// end.
    Field partner = Field::rows;
    /// They have their partner's stencil, mirrored, and follow from its transpose if they are left out.
    bool derived = false;
    Field stencil = Field::interior;
    Side to = Side::nodes;  ///< Also the grid of a norm.
    Side from = Side::nodes;

    bool optional = false;
};

struct KindDescription {
    std::string_view name;
    int format = 1;  ///< The first that can hold it.
    std::vector<FieldDescription> fields;

    /// The power of the spacing that divides the rows. The right end is negated if it is odd.
    int derivative = 0;
    /// The interior stencil is by default the central one of the order.
    bool central = false;
    /// If not empty, H D is printed as this matrix M, with H D = B S - M, and files hold D alone.
    std::string_view stiffness;
    DualGrid dual = DualGrid::none;

    [[nodiscard]] const FieldDescription* find(Field field) const;
    [[nodiscard]] bool has(Field field) const { return find(field) != nullptr; }
    [[nodiscard]] std::vector<FieldDescription> with_layout(FieldLayout layout) const;
    [[nodiscard]] bool holds_rows(Field field) const {
        return has(field) && find(field)->layout == FieldLayout::rows;
    }
    [[nodiscard]] int parity() const { return derivative % 2 == 0 ? 1 : -1; }

    /// Whether summation by parts pairs the rows with those of a second operator.
    [[nodiscard]] bool is_pair() const {
        return has(Field::rows) && find(Field::rows)->partner != Field::rows;
    }

    /// Whether the right end mirrors the same rows, and not those of a second operator.
    [[nodiscard]] bool mirrors_itself() const { return !is_pair() || dual != DualGrid::none; }

    /// The rows whose mirror image is the right end of these.
    [[nodiscard]] Field mirror_of(Field field) const {
        return mirrors_itself() ? field : find(field)->partner;
    }

    /// Whether files may hold H D in place of D.
    [[nodiscard]] bool has_product_form() const {
        return stiffness.empty() && has(Field::rows) && !find(Field::rows)->product_names.file.empty();
    }

    /// One grid, constant coefficients, and at most one stencil at the boundary.
    [[nodiscard]] bool is_plain() const {
        return dual == DualGrid::none && derivative <= 2 && !has(Field::blocks);
    }

    /// The lowest order that asks anything of a boundary row.
    [[nodiscard]] int least_boundary_order() const { return derivative > 2 ? 1 - derivative : 0; }
};

const KindDescription& describe(Kind kind);
std::vector<Kind> all_kinds();

/// The fields that several kinds share.
namespace shared_fields {
inline constexpr FieldDescription nodes{
    Field::nodes,
    FieldLayout::list,
    {"nodes", "x"},
    "Distances of the first nodes from the boundary; the spacing is 1 after them."};
inline constexpr FieldDescription weights{
    Field::weights, FieldLayout::list, {"weights", "w"}, "End weights of the quadrature; the others are 1."};
inline constexpr FieldDescription norm{
    Field::norm, FieldLayout::norm, {"norm", "h"}, "The corner of H, which is the identity after it."};
inline constexpr FieldDescription interior{
    Field::interior, FieldLayout::stencil, {"interior", ""}, "The interior stencil, centred on its node."};
inline constexpr FieldDescription boundary_derivative{Field::boundary_derivative,
                                                      FieldLayout::boundary_stencil,
                                                      {"boundary_derivative", "s"},
                                                      "The stencil of du/dx at the boundary."};
inline constexpr FieldDescription boundary_derivatives{
    Field::boundary_derivatives,
    FieldLayout::boundary_stencils,
    {"boundary_derivatives", "s"},
    "The stencils of the first, second, ... derivative at the boundary."};
inline constexpr FieldDescription compatible_interior{
    .field = Field::compatible_interior,
    .layout = FieldLayout::stencil,
    .names = {"compatible_interior", ""},
    .meaning = "The interior stencil of the compatible first derivative.",
    .optional = true};
inline constexpr FieldDescription compatible_rows{
    .field = Field::compatible_rows,
    .names = {"compatible_D", "a"},
    .meaning = "The boundary rows of the compatible first derivative.",
    .product_names = {"compatible_Q", "b"},
    .partner = Field::compatible_rows,
    .stencil = Field::compatible_interior,
    .optional = true};
}  // namespace shared_fields

/// The fields of boundary rows that a table holds, or that follow from those.
template <class Number>
std::vector<FieldDescription> row_fields(const Coefficients<Number>& table) {
    std::vector<FieldDescription> fields = describe(table.kind).with_layout(FieldLayout::rows);
    std::erase_if(fields, [&](const FieldDescription& field) {
        return field.optional && rows_of(table, field.field).empty();
    });
    return fields;
}

#define BYPARTS_DECLARE(kind) KindDescription describe_##kind();
BYPARTS_KINDS(BYPARTS_DECLARE)
#undef BYPARTS_DECLARE

}  // namespace byparts::exact
