// What a name says about the part of a table that it holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "byparts/core/description.hpp"

namespace byparts::exact::text {

/// The boundary rows of each kind have roles too, below these: see `RowsRole`.
enum class Role {
    weights,
    norm,
    inverse_norm,
    boundary_derivative,
    interior,
    nodes,
    gaps,
    // The rest hold no coefficients.
    ignore,
    denominator,
    kind,
    order,
    boundary_order,
    least_nodes,
    quadrature_order,
    error_constant,
    operator_norm,
    size,
    unknown,
};

/// One set of boundary rows of one kind, in one form.
struct RowsRole {
    Kind kind;
    Field field;
    Form form;

    friend bool operator==(const RowsRole&, const RowsRole&) = default;
};

Role role_for(const RowsRole& rows);
std::optional<RowsRole> rows_in(Role role);

struct Meaning {
    Role role = Role::unknown;
    bool exact = false;  ///< The fractions beside an array of doubles.
};

/// By the last word that means something, so that prefixes do no harm: my_rule_weights, H_U, op.Qplus.
/// If the kind is known, its rows go by their names in files too, which may be as common as A.
Meaning role_of(std::string_view name, std::optional<Kind> kind = {});

/// As --role spells it. Throws InputError.
Role parse_role(std::string_view text);
std::string to_string(Role role);

inline bool holds_coefficients(Role role) { return role < Role::ignore; }

/// A name that ends in its indices, as q12, q1_2 and h_3 do.
struct IndexedName {
    std::string stem;
    std::string first;
    std::string second;  ///< Empty unless a mark parts the two.
};

std::optional<IndexedName> split_indices(std::string_view name);

}  // namespace byparts::exact::text
