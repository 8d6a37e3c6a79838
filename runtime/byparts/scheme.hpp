// Public. A table at one precision, as a value. Every function that takes a table takes a Scheme too.
#pragma once

#include "byparts/block.hpp"
#include "byparts/detail/fraction.hpp"

namespace byparts {

template <class Real>
struct Scheme {
    using Row = std::vector<Real>;

    int order = 0;  ///< Of the quadrature.
    Real error_constant = Real(0);
    Row nodes;                   ///< Empty for 0, 1, 2, ...
    Row weights;                 ///< Of a rule, or the row sums of H.
    std::vector<Row> full_norm;  ///< Empty if H is diagonal.
    int derivative = 0;          ///< Which derivative D is; 0 for a rule or a norm.
    Row interior;
    std::vector<Row> rows;           ///< The boundary rows of D, or of D_plus.
    std::vector<Row> minus_rows;     ///< Empty unless this is an upwind pair.
    std::size_t certified_from = 0;  ///< The least grid on which the table is proved; 0 if it does not say.
    bool two_sided = false;  ///< It is for both sides of a singular point together, and not for an end.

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
    if_present(table, [&](const auto& t) -> decltype(void(t.nodes)) {
        s.nodes = convert<Real>(t.nodes, t.nodes_exact);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.weights)) {
        s.weights = convert<Real>(t.weights, t.weights_exact);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.norm[0] + 0.0)) {
        s.weights = convert<Real>(t.norm, t.norm_exact);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.norm[0][0])) {
        s.full_norm = convert<Real>(t.norm, t.norm_exact);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.interior)) {
        s.interior = convert<Real>(t.interior, t.interior_exact);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.D)) { s.rows = convert<Real>(t.D, t.D_exact); });
    if_present(table,
               [&](const auto& t) -> decltype(void(t.D2)) { s.rows = convert<Real>(t.D2, t.D2_exact); });
    if_present(table, [&](const auto& t) -> decltype(void(t.D_plus)) {
        s.rows = convert<Real>(t.D_plus, t.D_plus_exact);
        s.minus_rows = convert<Real>(t.D_minus, t.D_minus_exact);
    });
    // The D of a staggered pair is not square. Its norm still integrates.
    if_present(table, [&](const auto& t) -> decltype(void(t.D_dual)) { s.rows.clear(); });
    if_present(table, [&](const auto& t) -> decltype(void(t.least_nodes)) {
        s.certified_from = static_cast<std::size_t>(t.least_nodes);
    });
    if_present(table, [&](const auto& t) -> decltype(void(t.two_sided)) { s.two_sided = t.two_sided != 0; });
    s.derivative = s.rows.empty() ? 0 : std::string_view(Table::kind) == "second-derivative" ? 2 : 1;
    return s;
}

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
        throw Error("too few samples: this table needs at least " + std::to_string(least) +
                    ", but there are " + std::to_string(block.total));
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
