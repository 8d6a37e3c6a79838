// What a kind of table consists of. Readers, emitters, printers and the search for typos work from this.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

enum class FieldLayout {
    list,              ///< One entry for each of the first nodes.
    norm,              ///< The corner of H: a list for a diagonal, or a square matrix.
    stencil,           ///< Of odd length, centred on its node.
    rows,              ///< Boundary rows from column 0, which the stencil continues.
    boundary_stencil,  ///< One row from column 0, for a value at the boundary.
};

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
    /// Summation by parts pairs entry (i, j) with its (j, i), and the right end mirrors its left end.
    Field partner = Field::rows;
    /// They have their partner's stencil, mirrored. If they are left out, they are B less its transpose.
    bool derived = false;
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

    [[nodiscard]] const FieldDescription* find(Field field) const;
    [[nodiscard]] bool has(Field field) const { return find(field) != nullptr; }
    [[nodiscard]] std::vector<FieldDescription> with_layout(FieldLayout layout) const;
    [[nodiscard]] bool holds_rows(Field field) const {
        return has(field) && find(field)->layout == FieldLayout::rows;
    }
    [[nodiscard]] int parity() const { return derivative % 2 == 0 ? 1 : -1; }

    /// Whether the right end mirrors the same rows, and not those of a second operator.
    [[nodiscard]] bool mirrors_itself() const {
        return !has(Field::rows) || find(Field::rows)->partner == Field::rows;
    }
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
}  // namespace shared_fields

#define BYPARTS_DECLARE(kind) KindDescription describe_##kind();
BYPARTS_KINDS(BYPARTS_DECLARE)
#undef BYPARTS_DECLARE

}  // namespace byparts::exact
