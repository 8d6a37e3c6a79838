// Public. A table at one precision, as a value. Every function that takes a table takes a Scheme too.
#pragma once

#include <numeric>

#include "byparts/block.hpp"
#include "byparts/detail/fraction.hpp"

namespace byparts {

namespace detail {

constexpr int derivative_of_kind(std::string_view kind) {
    return kind == "second-derivative"   ? 2
           : kind == "third-derivative"  ? 3
           : kind == "fourth-derivative" ? 4
                                         : 1;
}

}  // namespace detail

/// A plain table is a rule, a norm, or a derivative with constant coefficients on one grid.
enum class Sort { plain, dissipation, variable, staggered, interpolation };

template <class Real>
struct Scheme {
    using Row = std::vector<Real>;

    int order = 0;  ///< Of the quadrature.
    Real error_constant = Real(0);
    Row nodes;                   ///< Empty for 0, 1, 2, ...
    Row weights;                 ///< Of a rule, or the row sums of H.
    std::vector<Row> full_norm;  ///< Empty if H is diagonal.
    int derivative = 0;          ///< Which derivative D is; 0 unless the table is a plain operator.
    Row interior;
    std::vector<Row> rows;           ///< The boundary rows of D, or of D_plus.
    std::vector<Row> minus_rows;     ///< Empty unless this is an upwind pair.
    std::size_t certified_from = 0;  ///< The least grid on which the table is proved; 0 if it does not say.
    bool two_sided = false;  ///< It is for both sides of a singular point together, and not for an end.
    Sort sort = Sort::plain;
    /// The table on the dual or the fine grid, with the rows that lead there; or a compatible first
    /// derivative.
    std::vector<Scheme> partner;
    Row boundary_value;       ///< The stencil of u at the boundary, if that is no node.
    Row boundary_derivative;  ///< That of du/dx, if it is not the first row of D.
    std::vector<std::vector<Row>>
        blocks;                ///< The first M_k of a variable second derivative, and then the interior one.
    Real borrowing = Real(0);  ///< 0 if the table does not say; so too the next.
    Real operator_norm = Real(0);

    /// The distance of a node from the boundary, in units of the spacing.
    [[nodiscard]] Real node(std::size_t i) const {
        if (i < nodes.size()) return nodes[i];
        return nodes.empty() ? Real(i) : Real(nodes.back() + Real(i + 1 - nodes.size()));
    }

    /// The length of a line of `total` nodes, in units of the spacing.
    [[nodiscard]] Real length(std::size_t total) const { return node(total / 2) + node((total - 1) / 2); }

    /// The first node from which the spacing is 1.
    [[nodiscard]] std::size_t first_even_node() const { return nodes.empty() ? 0 : nodes.size() - 1; }

    /// The fewest nodes on which the two ends of the quadrature do not meet, and the table is proved.
    [[nodiscard]] std::size_t least_samples() const {
        return std::max({2 * weights.size(), certified_from > 0 ? certified_from : 2 * first_even_node() + 1,
                         std::size_t{2}});
    }

    /// The same for D.
    [[nodiscard]] std::size_t least_nodes() const {
        // A proof has allowed for the uneven nodes and the reach of the stencil, and may know better.
        const std::size_t uneven = certified_from > 0 ? 0 : first_even_node();
        std::size_t least = std::max(
            {least_samples(), 2 * rows.size(), certified_from > 0 ? 0 : 2 * (uneven + interior.size() / 2)});
        for (const Row& row : rows) least = std::max(least, row.size() + uneven);
        for (const Row& row : minus_rows) least = std::max(least, row.size() + uneven);
        return least;
    }

    /// The quadrature weight of a node in a line of `total`.
    [[nodiscard]] Real weight(std::size_t i, std::size_t total) const {
        const std::size_t depth = std::min(i, total - 1 - i);
        return depth < weights.size() ? weights[depth] : Real(1);
    }

    /// Sets `sort` and `derivative` from the name of a kind.
    void set_kind(std::string_view kind) {
        sort = kind == "dissipation"                  ? Sort::dissipation
               : kind == "variable-second-derivative" ? Sort::variable
               : kind == "staggered"                  ? Sort::staggered
               : kind == "interpolation"              ? Sort::interpolation
                                                      : Sort::plain;
        derivative = sort != Sort::plain || rows.empty() ? 0 : detail::derivative_of_kind(kind);
    }

    /// Takes a partner that has its nodes, norm and rows.
    void adopt(Scheme other) {
        const bool is_compatible = sort == Sort::plain || sort == Sort::variable;
        other.sort = is_compatible ? Sort::plain : sort;
        other.derivative = is_compatible ? 1 : 0;
        other.blocks.clear();
        other.boundary_derivative.clear();
        other.borrowing = other.operator_norm = Real(0);
        partner.push_back(std::move(other));
    }
};

namespace detail {

template <class Real, std::size_t N>
std::vector<Real> convert(const double (&doubles)[N], const char* const (&fractions)[N]) {
    std::vector<Real> values;
    for (std::size_t j = 0; j < N; ++j) {
        if constexpr (std::is_same_v<Real, double>) {
            values.push_back(doubles[j]);
        } else {
            values.push_back(from_fraction<Real>(fractions[j]));
        }
    }
    return values;
}

template <class Real, std::size_t M, std::size_t N>
std::vector<std::vector<Real>> convert(const double (&doubles)[M][N], const char* const (&fractions)[M][N]) {
    std::vector<std::vector<Real>> rows;
    for (std::size_t i = 0; i < M; ++i) {
        std::vector<Real>& row = rows.emplace_back(convert<Real>(doubles[i], fractions[i]));
        while (row.size() > 1 && doubles[i][row.size() - 1] == 0) row.pop_back();
    }
    return rows;
}

/// Calls `use(table)` if its return type is valid for this table, which is how a member's presence is tested.
template <class Table, class Use>
void if_present(const Table& table, const Use& use) {
    if constexpr (std::is_invocable_v<Use, const Table&>) use(table);
}

#define BYPARTS_READ(member, target)                                   \
    if_present(table, [&](const auto& t) -> decltype(void(t.member)) { \
        (target) = convert<Real>(t.member, t.member##_exact);          \
    })

/// A corner of H is its diagonal, or a matrix.
template <class Real>
struct NormOf {
    NormOf& operator=(std::vector<Real> diagonal) {
        scheme.weights = std::move(diagonal);
        return *this;
    }
    NormOf& operator=(std::vector<std::vector<Real>> corner) {
        const bool has_weights = !scheme.weights.empty();
        for (std::size_t i = 0; i < corner.size() && !has_weights; ++i)
            scheme.weights.push_back(std::accumulate(corner[i].begin(), corner[i].end(), Real(0)));
        scheme.full_norm = std::move(corner);
        return *this;
    }

    Scheme<Real>& scheme;
};

template <class Real, class Table>
void read_partner(const Table& table, Scheme<Real>& s) {
    Scheme<Real> other;
    other.order = 1;  // No order of quadrature is certified for a second grid.
    other.error_constant = Real(1);
    if (s.sort == Sort::plain || s.sort == Sort::variable) other = s;
    if (s.sort == Sort::interpolation) other.nodes = s.nodes;
    BYPARTS_READ(dual_nodes, other.nodes);
    BYPARTS_READ(dual_norm, NormOf<Real>{other});
    BYPARTS_READ(fine_norm, NormOf<Real>{other});
    BYPARTS_READ(dual_boundary, other.boundary_value);
    other.rows.clear();
    BYPARTS_READ(D_dual, other.rows);
    BYPARTS_READ(I_c2f, other.rows);
    BYPARTS_READ(compatible_D, other.rows);
    BYPARTS_READ(compatible_interior, other.interior);
    if (!other.rows.empty()) s.adopt(std::move(other));
}

template <class Real, class Table>
Scheme<Real> scheme_from_header(const Table& table) {
    [[maybe_unused]] const auto has_right_norm = [](const auto& t) -> decltype(void(t.right_norm)) {};
    [[maybe_unused]] const auto has_right_weights = [](const auto& t) -> decltype(void(t.right_weights)) {};
    static_assert(!std::is_invocable_v<decltype(has_right_norm), const Table&> &&
                      !std::is_invocable_v<decltype(has_right_weights), const Table&>,
                  "the runtime mirrors the left end, but this table has a right end of its own");
    Scheme<Real> s;
    s.order = Table::quadrature_order;
    s.error_constant = Real(Table::error_constant);
    BYPARTS_READ(nodes, s.nodes);
    BYPARTS_READ(weights, s.weights);
    BYPARTS_READ(norm, NormOf<Real>{s});
    BYPARTS_READ(interior, s.interior);
    BYPARTS_READ(D, s.rows);
    BYPARTS_READ(D2, s.rows);
    BYPARTS_READ(D3, s.rows);
    BYPARTS_READ(D4, s.rows);
    BYPARTS_READ(A, s.rows);
    BYPARTS_READ(I_f2c, s.rows);
    BYPARTS_READ(D_plus, s.rows);
    BYPARTS_READ(D_minus, s.minus_rows);
    BYPARTS_READ(boundary_derivative, s.boundary_derivative);
    std::vector<std::vector<Real>> stencils;
    BYPARTS_READ(boundary_derivatives, stencils);
    if (!stencils.empty()) s.boundary_derivative = stencils.front();
    if_present(table, [&](const auto& t) -> decltype(void(t.M)) {
        const auto stacked = convert<Real>(t.M, t.M_exact);
        const auto size = static_cast<std::ptrdiff_t>(std::size(t.M[0]));
        for (auto row = stacked.begin(); row < stacked.end(); row += size)
            s.blocks.emplace_back(row, row + size);
        s.blocks.push_back(convert<Real>(t.M_interior, t.M_interior_exact));
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.borrowing)) {
        s.borrowing = convert<Real>(t.borrowing, t.borrowing_exact).front();
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.operator_norm)) {
        s.operator_norm = Real(t.operator_norm);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.least_nodes)) {
        s.certified_from = static_cast<std::size_t>(t.least_nodes);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.two_sided)) { s.two_sided = t.two_sided != 0; });
    s.set_kind(Table::kind);
    read_partner(table, s);
    return s;
}

#undef BYPARTS_READ

template <class T, class = void>
inline constexpr bool is_table = false;
template <class T>
inline constexpr bool is_table<T, std::void_t<decltype(T::quadrature_order)>> = true;
template <class Real>
inline constexpr bool is_table<Scheme<Real>> = true;

template <class T>
using if_table = std::enable_if_t<is_table<T>, int>;

inline void require_nodes(const Block& block, std::size_t least) {
    require_valid(block);
    if (block.total < least)
        refuse("too few samples: this table needs at least ", least, ", but there are ", block.total);
}

}  // namespace detail

/// The scheme of an emitted table. It is built on first use, from the fractions unless Real is double.
template <class Real = double, class Table, int = Table::quadrature_order>
const Scheme<Real>& scheme(const Table& table) {
    static const Scheme<Real> built = detail::scheme_from_header<Real>(table);
    return built;
}

/// A Scheme serves only samples of its own precision.
template <class Real = double>
const Scheme<Real>& scheme(const Scheme<Real>& ready) {
    return ready;
}

/// An upwind pair applies D_plus. This is the scheme that applies D_minus.
template <class Real = double, class Table>
Scheme<Real> minus_operator(const Table& pair) {
    Scheme<Real> result = scheme<Real>(pair);
    if (result.minus_rows.empty()) throw Error("this table is not an upwind pair");
    result.rows.swap(result.minus_rows);
    std::reverse(result.interior.begin(), result.interior.end());
    for (Real& coefficient : result.interior) coefficient = -coefficient;
    return result;
}

/// The norm and the points of the dual grid of a staggered pair, or of the fine grid of an interpolation,
/// whose spacing is h / 2. It refers to the table.
template <class Real = double, class Table>
const Scheme<Real>& second_grid(const Table& table) {
    const Scheme<Real>& s = scheme<Real>(table);
    if (s.partner.empty() || (s.sort != Sort::staggered && s.sort != Sort::interpolation))
        throw Error("only a staggered pair and an interpolation have a second grid");
    return s.partner.front();
}

/// The derivative of one table with the norm of another. That is not summation by parts, and mapped integrals
/// lose order: it exists to show so.
template <class Real = double, class Jacobian, class Norm>
Scheme<Real> mixed_scheme(const Jacobian& jacobian_from, const Norm& norm_from) {
    Scheme<Real> result = scheme<Real>(jacobian_from);
    const Scheme<Real>& norm = scheme<Real>(norm_from);
    if (result.nodes != norm.nodes) throw Error("tables on different nodes cannot be mixed");
    result.order = norm.order;
    result.error_constant = norm.error_constant;
    result.weights = norm.weights;
    result.full_norm = norm.full_norm;
    if (result.certified_from > 0)
        result.certified_from = std::max(result.certified_from, norm.least_samples());
    return result;
}

/// The positions of `count` nodes for this table on [a, b].
template <class Real = double, class Table>
std::vector<Real> grid_points(const Table& table, const real_t<Real>& a, const real_t<Real>& b,
                              std::size_t count) {
    const Scheme<Real>& s = scheme<Real>(table);
    detail::require_nodes(count, s.least_samples());
    const Real h = (b - a) / s.length(count);
    detail::require_spacing(h);
    std::vector<Real> points;
    for (std::size_t i = 0; i < count; ++i)
        points.push_back(2 * i < count ? Real(a + h * s.node(i)) : Real(b - h * s.node(count - 1 - i)));
    return points;
}

/// The h of those nodes.
template <class Real = double, class Table>
Real grid_spacing(const Table& table, const real_t<Real>& a, const real_t<Real>& b, std::size_t count) {
    detail::require_nodes(count, scheme<Real>(table).least_samples());
    return (b - a) / scheme<Real>(table).length(count);
}

}  // namespace byparts
