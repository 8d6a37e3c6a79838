// The matrices of a table, each with its own copy of the coefficients.
#pragma once

#include <cmath>
#include <map>
#include <utility>

#include "byparts/detail/sweep.hpp"

namespace byparts::detail {

template <class Real>
struct BandData {
    using Row = std::vector<Real>;

    std::vector<Row> left;
    std::vector<Row> right;  ///< Written as a left end.
    bool negate_right = false;
    std::vector<std::pair<Row, std::ptrdiff_t>>
        stencils;  ///< One for each row of a period, with its first column.
    std::size_t advance = 1;
    std::ptrdiff_t excess = 0;
    std::size_t least_columns = 1;
    bool periodic = false;
    int power = 0;  ///< Of 1 / h.
};

/// It is never moved, since its view points into it.
template <class Real>
class Band {
  public:
    explicit Band(BandData<Real> coefficients)
        : data(std::move(coefficients)), banded(view()), corners(banded) {}
    Band(const Band&) = delete;
    Band& operator=(const Band&) = delete;

    const BandData<Real> data;
    const Banded<Real> banded;
    const Corners<Real> corners;

  private:
    [[nodiscard]] Banded<Real> view() const {
        Interior<Real> interior{{}, data.stencils.size(), data.advance, data.excess};
        for (std::size_t k = 0; k < interior.period; ++k)
            interior.stencils.at(k) =
                Interior<Real>::trimmed(data.stencils[k].first, data.stencils[k].second);
        Banded<Real> result(&data.left, &data.right, interior, data.negate_right, data.least_columns);
        result.periodic = data.periodic;
        if (!data.periodic) static_cast<void>(result.with_halo(data.least_columns + 1024 * data.advance));
        return result;
    }
};

template <class Real>
BandData<Real> transposed_interior(const BandData<Real>& a) {
    BandData<Real> t{{}, {}, false, {}, a.stencils.size(), -a.excess, 1, a.periodic, a.power};
    const auto period = static_cast<std::ptrdiff_t>(a.stencils.size());
    const auto advance = static_cast<std::ptrdiff_t>(a.advance);
    for (std::ptrdiff_t column = 0; column < advance; ++column) {
        std::map<std::ptrdiff_t, Real> by_row;
        for (std::ptrdiff_t phase = 0; phase < period; ++phase) {
            std::ptrdiff_t moved = column - a.stencils[phase].second;
            for (const Real& tap : a.stencils[phase].first) {
                if (moved % advance == 0) by_row.emplace(moved / advance * period + phase, tap);
                --moved;
            }
        }
        if (by_row.empty()) by_row.emplace(0, Real(0));
        auto& [taps, lead] = t.stencils.emplace_back(std::vector<Real>(), by_row.begin()->first);
        taps.resize(by_row.rbegin()->first - lead + 1, Real(0));
        for (const auto& [row, tap] : by_row) taps[row - lead] = tap;
    }
    return t;
}

/// Its boundary rows are read off a long line.
template <class Real>
BandData<Real> transposed(const Band<Real>& band) {
    const Banded<Real>& a = band.banded;
    BandData<Real> t = transposed_interior(band.data);
    t.least_columns = std::max<std::size_t>(a.row_count(a.least_columns), 1);
    if (a.periodic) return t;
    const std::size_t columns = a.least_columns + 1024 * a.interior.advance;
    const std::size_t rows = a.row_count(columns);
    for (const bool at_left : {true, false}) {
        std::vector<std::vector<Real>>& end = at_left ? t.left : t.right;
        const auto depth = [&](std::size_t index, std::size_t count) {
            return at_left ? index : count - 1 - index;
        };
        // A column is plain if neither a boundary row reads it, nor the stencil would from there.
        std::size_t plain = 0;
        for (std::size_t i = 0; i < (at_left ? a.left : a.right)->size(); ++i) {
            const std::size_t row = depth(i, rows);
            const std::size_t furthest =
                a.interior.first_column(row) + (at_left ? a.interior.stencil(row).size - 1 : 0);
            if (furthest < columns) plain = std::max(plain, depth(furthest, columns) + 1);
            a.for_each_entry(row, columns, [&](std::size_t j, const Real& /*c*/) {
                plain = std::max(plain, depth(j, columns) + 1);
            });
        }
        end.resize(plain);
        for (std::size_t i = 0; i < rows / 2; ++i) {
            a.for_each_entry(depth(i, rows), columns, [&](std::size_t j, const Real& c) {
                if (depth(j, columns) >= plain) return;
                end[depth(j, columns)].resize(i + 1, Real(0));
                end[depth(j, columns)][i] = c;
            });
        }
    }
    return t;
}

/// By elimination without pivoting, which a definite matrix allows.
template <class Real>
std::vector<std::vector<Real>> inverse(std::vector<std::vector<Real>> a) {
    for (std::vector<Real>& row : a) row.resize(a.size(), Real(0));
    for (std::size_t k = 0; k < a.size(); ++k) {
        if (!(Real(0) < a[k][k]))
            refuse("the weights of this table are not all positive, so it has no inverse norm");
        const Real scale = Real(1) / std::exchange(a[k][k], Real(1));
        for (Real& value : a[k]) value = scale * value;
        for (std::size_t i = 0; i < a.size(); ++i) {
            const Real factor = i == k ? Real(0) : std::exchange(a[i][k], Real(0));
            for (std::size_t j = 0; j < a.size() && !(factor == Real(0)); ++j)
                a[i][j] = a[i][j] - factor * a[k][j];
        }
    }
    return a;
}

template <class Real>
BandData<Real> norm_band(const Scheme<Real>& s, bool inverted) {
    std::vector<std::vector<Real>> corner = s.full_norm;
    for (std::size_t i = 0; i < s.weights.size() && s.full_norm.empty(); ++i)
        corner.emplace_back(i + 1, Real(0)).back() = s.weights[i];
    if (inverted) corner = inverse(std::move(corner));
    return {corner, corner, false, {{{Real(1)}, 0}}, 1, 0, s.least_samples(), false, inverted ? 1 : -1};
}

/// The whole number that a difference of nodes stands for.
template <class Real>
std::ptrdiff_t whole(const Real& x) {
    std::ptrdiff_t count = 0;
    while (Real(static_cast<int>(2 * count + 1)) < x + x) ++count;
    while (x + x < Real(static_cast<int>(2 * count - 1))) --count;
    return count;
}

/// From the second grid to the nodes, or with `back` the other way.
template <class Real>
BandData<Real> two_grid_band(const Scheme<Real>& s, bool back, bool periodic) {
    const Scheme<Real>& second = second_grid<Real>(s);
    const bool staggered = s.sort == Sort::staggered;
    // Far from the boundary, node i is second point i + shift less half a step, or fine point 2 i + shift.
    const std::size_t far = s.nodes.size() + second.nodes.size();
    const std::ptrdiff_t shift =
        periodic ? 0
                 : whole(Real(s.node(far) - (staggered ? Real(second.node(far) - Real(1) / Real(2))
                                                       : Real(static_cast<int>(far)))));
    BandData<Real> band{{},
                        {},
                        false,
                        {{s.interior, shift - static_cast<std::ptrdiff_t>(s.interior.size() / 2)}},
                        staggered ? 1U : 2U,
                        periodic ? 0 : 1 - 2 * shift,
                        1,
                        periodic,
                        staggered ? 1 : 0};
    const std::size_t nodes = periodic ? 1 : s.least_samples();
    const std::size_t points = nodes * band.advance - static_cast<std::size_t>(band.excess);
    if (back) band = transposed_interior(band);
    for (auto& stencil : band.stencils) {
        for (Real& tap : stencil.first) tap = Real(!back ? 1 : staggered ? -1 : 2) * tap;
    }
    if (!periodic) band.left = band.right = (back ? second : s).rows;
    band.negate_right = staggered;
    band.least_columns = back ? nodes : points;
    return band;
}

template <class Real>
BandData<Real> main_band(const Scheme<Real>& s, bool periodic) {
    if (s.sort == Sort::staggered || s.sort == Sort::interpolation) return two_grid_band(s, false, periodic);
    if (s.sort == Sort::variable)
        refuse("this table has a variable coefficient; variable_operator_of applies it");
    if (s.rows.empty()) refuse("this table is a rule or a norm, and has no derivative");
    BandData<Real> band{s.rows,
                        s.minus_rows.empty() ? s.rows : s.minus_rows,
                        s.derivative % 2 == 1,
                        {{s.interior, -static_cast<std::ptrdiff_t>(s.interior.size() / 2)}},
                        1,
                        0,
                        s.least_nodes(),
                        periodic,
                        s.derivative};
    if (periodic) band = {{}, {}, false, band.stencils, 1, 0, 1, true, band.power};
    return band;
}

template <class Real>
BandData<Real> partner_band(const Scheme<Real>& s, bool periodic) {
    if (s.sort == Sort::staggered || s.sort == Sort::interpolation) return two_grid_band(s, true, periodic);
    if (!s.minus_rows.empty()) return main_band(minus_operator<Real>(s), periodic);
    if (s.partner.empty()) refuse("this table is no pair, and holds no compatible first derivative");
    return main_band(s.partner.front(), periodic);
}

template <std::size_t N>
constexpr std::pair<std::size_t, int> size_and_mirror(const double (&taps)[N]) {
    std::size_t first = 0;
    std::size_t end = N;
    while (end > 1 && taps[end - 1] == 0) --end;
    while (first + 1 < end && taps[first] == 0) ++first;
    return {end - first, mirror_of(taps + first, end - first)};
}

template <class Table>
struct FirstDerivativeRows {
    static constexpr const auto& rows = Table::D;
};

/// Past 8 rows, the dense columns of `Corners` are faster.
template <class Real, class Table, class = void>
struct KnownRows {
    using type = void;
};

template <class Table>
struct KnownRows<double, Table,
                 std::enable_if_t<std::size(Table::D) <= 8 && std::size(Table::interior) % 2 == 1>> {
    using type = FirstDerivativeRows<Table>;
};

/// The kernel for the stencil of an emitted table, unrolled. With `Own` it may serve only the table's own
/// rows.
template <class Real, class Table, bool Own, class = void>
inline constexpr Kernel<Real> kernel_of = sweep_any<Real>;

template <class Real, class Table, bool Own>
inline constexpr Kernel<Real> kernel_of<
    Real, Table, Own, std::enable_if_t<is_vectorised<Real> && std::is_array_v<decltype(Table::interior)>>> =
    sweep<Pattern<size_and_mirror(Table::interior).first, size_and_mirror(Table::interior).second,
                  std::conditional_t<Own, typename KnownRows<Real, Table>::type, void>>,
          Real>;

}  // namespace byparts::detail
