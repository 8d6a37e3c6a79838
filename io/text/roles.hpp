// What a name says about the part of a table that it holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace byparts::exact::text {

enum class Role {
    weights,
    norm,
    inverse_norm,
    derivative,
    product,
    derivative_plus,
    derivative_minus,
    product_plus,
    product_minus,
    second_derivative,
    stiffness,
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
    size,
    unknown,
};

struct Meaning {
    Role role = Role::unknown;
    bool exact = false;  ///< The fractions beside an array of doubles.
};

/// By the last word that means something, so that prefixes do no harm: my_rule_weights, H_U, op.Qplus.
Meaning role_of(std::string_view name);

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
