// Public. A coefficient table: the left end of a rule or operator, for spacing 1. See docs/file-format.md.
#pragma once

#include <algorithm>
#include <compare>
#include <map>
#include <span>
#include <stdexcept>

#include "byparts/core/kinds/list.hpp"
#include "byparts/core/rational.hpp"

namespace byparts::exact {

#define BYPARTS_ENUMERATOR(name) name,
enum class Kind { BYPARTS_KINDS(BYPARTS_ENUMERATOR) };
#undef BYPARTS_ENUMERATOR

/// Whether boundary rows hold the derivative D or the product Q = H D.
enum class Form { derivative, product };

enum class NormShape { diagonal, restricted_full, full };

enum class Field {
    nodes,
    weights,
    norm,
    interior,
    rows,
    minus_rows,
    boundary_derivative,
    dual_nodes,
    dual_norm,
    dual_rows,
    dual_boundary,
    boundary_derivatives,
    blocks,
    interior_block,
    compatible_rows,
    compatible_interior,
};

/// One entry of a table. `column` is -1 in a list.
struct Place {
    Field field = Field::weights;
    int row = 0;
    int column = -1;

    friend auto operator<=>(const Place&, const Place&) = default;  // NOLINT(modernize-use-nullptr)
};

/// A fixed weight, entry of H (`Field::norm`) or entry of Q (`Field::rows`).
struct Pin {
    Place place;
    Rational value;

    friend bool operator==(const Pin&, const Pin&) = default;
};

/// The claim that H^(-1/2) Q H^(-1/2) on `nodes` nodes has no singular value above `bound`.
struct NormBound {
    Rational bound;
    int nodes = 0;

    friend bool operator==(const NormBound&, const NormBound&) = default;
};

/// A request for a rule or norm, as far as a proof of impossibility depends on it.
/// The orders and nodes are those of the table that holds it.
struct Problem {
    Kind kind = Kind::rule;  ///< rule, norm or first_derivative
    NormShape shape = NormShape::diagonal;
    bool nonnegative = false;  ///< For rules. A norm is always positive definite.
    std::vector<Pin> pins;
    std::optional<NormBound> norm_bound;

    friend bool operator==(const Problem&, const Problem&) = default;
};

/// The proof that a problem has no solution of `width` or less. See docs/certificates.md.
struct Certificate {
    Problem problem;
    int width = 0;
    RationalVector polynomial;       ///< In powers of x.
    RationalMatrix row_polynomials;  ///< Instead of it, where Q or a full norm takes part: one for each row,
    RationalMatrix norm_weights;     ///< and a semidefinite matrix that is paired with H.
    RationalMatrix bound_vectors;    ///< Against a bound on the norm: rows V,
    RationalMatrix bound_weights;  ///< and a semidefinite W. V^T W V is paired with the matrix of the bound.

    friend bool operator==(const Certificate&, const Certificate&) = default;
};

/// What a table may claim besides its two orders.
struct FurtherClaims {
    /// Of the rows of one field, in place of the table's own.
    std::map<Field, int> orders;
    std::map<Field, int> boundary_orders;
    /// The degree up to which `boundary_derivative` is exact.
    std::optional<int> boundary_derivative_order;
    std::optional<Rational> borrowing;
    bool contractive = false;
    /// A rule is for phi(x) s(x) + psi(x), with s = x^g for this g; or with s = log x if it is 0.
    std::optional<Rational> singularity;
    bool two_sided = false;  ///< The weights serve both sides of the singular point.

    friend bool operator==(const FurtherClaims&, const FurtherClaims&) = default;
};

/// The numbers of a table, by name. `rows_of`, `entry` and `for_each_entry` reach them by field.
template <class Number>
struct Coefficients {
    using Vector = std::vector<Number>;
    using Matrix = std::vector<Vector>;

    Kind kind = Kind::rule;
    Form form = Form::derivative;
    Vector nodes;
    Vector weights;
    Vector diagonal_norm;  ///< A table has this or `full_norm`, never both.
    Matrix full_norm;
    Vector interior;
    Matrix rows;        ///< The boundary rows: D, Q, D_plus, Q_plus, D2, A or HA.
    Matrix minus_rows;  ///< D_minus or Q_minus. If there are none, Q_minus is B - Q_plus^T.
    Vector boundary_derivative;

    // The second grid of a staggered pair, or the fine grid of an interpolation. `rows` start from it.
    Vector dual_nodes;
    Vector dual_diagonal_norm;
    Matrix dual_full_norm;
    Matrix dual_rows;  ///< D_dual, Q_dual or I_c2f.
    Vector dual_boundary;

    Matrix boundary_derivatives;  ///< d1, d2, ...
    Matrix blocks;                ///< Row k holds the square M_k, in the order of `shell_index`.
    Matrix interior_block;
    Matrix compatible_rows;  ///< A first derivative with the same norm.
    Vector compatible_interior;

    std::map<Field, Form> forms;  ///< Of rows that do not have the table's.
    FurtherClaims further;

    [[nodiscard]] Form form_of(Field field) const { return forms.contains(field) ? forms.at(field) : form; }

    [[nodiscard]] int norm_size() const { return length(diagonal_norm) + length(full_norm); }

    /// The number of weights or boundary rows.
    [[nodiscard]] int width() const {
        return std::max({length(weights), norm_size(), length(rows), length(minus_rows)});
    }

    /// Half the length of the interior stencil.
    [[nodiscard]] int half_stencil() const { return std::max(length(interior), length(interior_block)) / 2; }

    /// From this node on, the spacing is 1.
    [[nodiscard]] int last_listed_node() const { return std::max(length(nodes) - 1, 0); }

    /// The distances of the first `count` nodes from the boundary.
    [[nodiscard]] Vector first_nodes(int count) const {
        Vector x(nodes.begin(), nodes.begin() + std::min(count, length(nodes)));
        while (length(x) < count) x.push_back(x.empty() ? Number{} : x.back() + Number(1));
        return x;
    }

    /// Entry (i, j) of H, anywhere on the half line.
    [[nodiscard]] Number norm_entry(int i, int j) const {
        if (i < length(full_norm) && j < length(full_norm)) return full_norm[i][j];
        if (i != j) return Number{};
        return i < length(diagonal_norm) ? diagonal_norm[i] : Number(1);
    }

    /// The end weights of the quadrature: those of a rule, or the row sums of H.
    [[nodiscard]] Vector quadrature_weights() const {
        Vector sums = kind == Kind::rule ? weights : diagonal_norm;
        for (const Vector& row : full_norm) {
            Number& total = sums.emplace_back();
            for (const Number& entry : row) total += entry;
        }
        return sums;
    }
};

struct Table : Coefficients<Rational> {
    std::string name;
    std::string source;
    std::optional<int> order;
    std::optional<int> boundary_order;
    /// An impossibility's proof, or another table's `narrower_impossible`.
    std::optional<Certificate> certificate;
    std::optional<NormBound> norm_bound;
    /// At most one: the right end, written as a left end, where that is no mirror image.
    std::vector<Table> right;
    /// If it is not 0, the true entries are irrational, and these are them to so many digits.
    int digits = 0;
};

/// Where entry (i, j) of a square stands in its row. Each leading square comes first, so a block grows by
/// zeros at the end.
inline int shell_index(int i, int j) { return j > i ? j * j + i : i * i + i + j; }
std::pair<int, int> shell_position(int index);

/// The side of the least square that holds so many entries.
int shell_size(int entries);

/// Calls visit(field, array) for each member that holds numbers, be it a list or a matrix.
template <class AnyTable, class Visit>
void for_each_array(AnyTable& table, const Visit& visit) {
    visit(Field::nodes, table.nodes);
    visit(Field::weights, table.weights);
    visit(Field::norm, table.diagonal_norm);
    visit(Field::norm, table.full_norm);
    visit(Field::interior, table.interior);
    visit(Field::rows, table.rows);
    visit(Field::minus_rows, table.minus_rows);
    visit(Field::boundary_derivative, table.boundary_derivative);
    visit(Field::dual_nodes, table.dual_nodes);
    visit(Field::dual_norm, table.dual_diagonal_norm);
    visit(Field::dual_norm, table.dual_full_norm);
    visit(Field::dual_rows, table.dual_rows);
    visit(Field::dual_boundary, table.dual_boundary);
    visit(Field::boundary_derivatives, table.boundary_derivatives);
    visit(Field::interior_block, table.interior_block);
    visit(Field::blocks, table.blocks);
    visit(Field::compatible_interior, table.compatible_interior);
    visit(Field::compatible_rows, table.compatible_rows);
}

/// The member that holds a field as an `Array`, which is a list or a matrix. Null if there is none.
template <class Array, class AnyTable>
auto* array_of(AnyTable& table, Field field) {
    using Pointer = std::conditional_t<std::is_const_v<AnyTable>, const Array*, Array*>;
    Pointer found = nullptr;
    for_each_array(table, [&](Field other, auto& array) {
        if constexpr (std::is_same_v<decltype(&array), Pointer>) {
            if (other == field) found = &array;
        }
    });
    return found;
}

/// The same, where there must be one.
template <class Array, class AnyTable>
auto& array_at(AnyTable& table, Field field) {
    auto* found = array_of<Array>(table, field);
    if (found == nullptr) throw std::out_of_range("the field has another shape");
    return *found;
}

/// The rows of a field. A list is one row, unless it is empty.
template <class Number>
std::span<const std::vector<Number>> rows_of(const Coefficients<Number>& table, Field field) {
    const auto* list = array_of<std::vector<Number>>(table, field);
    const auto* matrix = array_of<std::vector<std::vector<Number>>>(table, field);
    if (list != nullptr && !list->empty()) return {list, 1};
    return matrix != nullptr ? std::span(*matrix) : std::span<const std::vector<Number>>();
}

/// The entry at a place that exists in the table.
template <class AnyTable>
auto& entry(AnyTable& table, const Place& place) {
    auto* matrix = array_of<typename AnyTable::Matrix>(table, place.field);
    if (matrix != nullptr && place.column >= 0) return (*matrix)[place.row][place.column];
    return array_at<typename AnyTable::Vector>(table, place.field)[place.row];
}

/// Calls visit(place, value) for every stored entry.
template <class Number, class Visit>
void for_each_entry(const Coefficients<Number>& table, const Visit& visit) {
    for_each_array(table, [&](Field field, const auto& array) {
        for (int i = 0; i < length(array); ++i) {
            if constexpr (std::is_same_v<decltype(array[i]), const Number&>) {
                visit(Place{field, i}, array[i]);
            } else {
                for (int j = 0; j < length(array[i]); ++j) visit(Place{field, i, j}, array[i][j]);
            }
        }
    });
}

/// Every stored entry.
std::vector<Place> places(const Table& table);

/// The entry at any place; 0 where the table stores none.
Rational value_at(const Table& table, const Place& place);

inline bool holds_nodes(Field field) { return field == Field::nodes || field == Field::dual_nodes; }
inline bool holds_norm(Field field) { return field == Field::norm || field == Field::dual_norm; }

/// The decimal places that give a number so many significant digits, and at least so many places.
int places_for(const Rational& value, int digits);

/// An entry of a table with these `digits`: a fraction if it is one exactly, and otherwise all its places.
std::string entry_text(const Rational& value, int digits);

bool is_operator(Kind kind);
NormShape norm_shape(const Table& table);

/// The highest boundary order of a norm: half the order if it is diagonal, otherwise one less than the order.
int classical_boundary_order(NormShape shape, int order);

/// The first node from which the spacing is 1.
int first_even_node(const Table& table);

/// Throws InputError unless the table has the fields of its kind, in possible shapes and within the limits.
void validate(const Table& table);

// Names as in files and on the command line. The parsers throw InputError.
std::string to_string(Kind kind);
std::string to_string(NormShape shape);
Kind parse_kind(std::string_view text);
NormShape parse_norm_shape(std::string_view text);
Rational parse_singularity(std::string_view text);
std::string singularity_name(const Rational& exponent);
std::string field_name(const Table& table, Field field);
std::string place_name(const Table& table, const Place& place);

/// As a file has them: one for a list, two for a matrix, and three for a block.
std::vector<int> indices_of(const Place& place);

/// "3=1/2" for a weight, "H[0][2]=0", "H[3]=1" or "Q[0][5]=0".
Pin parse_pin(std::string_view text);
std::string to_string(const Pin& pin);

}  // namespace byparts::exact
