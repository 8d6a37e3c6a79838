// Matrices on the half line: a corner, and then a stencil that repeats. Sums, products and transposes are
// such matrices too, and work out where their own corner ends. Which entries a matrix stores follows from the
// shapes of its operands alone, and never from their values.
#pragma once

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

template <class Number>
using RowsOf = std::vector<std::vector<Number>>;

/// Points at rising distances from the boundary: some listed ones, and then `density` to each unit of length.
template <class Number>
struct HalfGrid {
    std::vector<Number> listed{Number{}};
    int density = 1;

    [[nodiscard]] int last_listed() const { return length(listed) - 1; }

    /// Points `first` to `end` - 1, measured from `origin`.
    [[nodiscard]] std::vector<Number> points(int first, int end, const Number& origin = {}) const {
        std::vector<Number> x;
        const Number last = listed.back() - origin;
        for (int i = first; i < end; ++i) {
            const int steps = i - last_listed();
            x.push_back(steps < 0 ? listed[i] - origin
                                  : last + (density == 1 ? Number(steps) : Number(fraction(steps, density))));
        }
        return x;
    }
    [[nodiscard]] Number point(int i) const { return points(i, i + 1).front(); }
};

/// The entries of a row from column `first` on. The others are 0.
template <class Number>
struct RowBand {
    int first = 0;
    std::vector<Number> values;

    [[nodiscard]] int end() const { return first + length(values); }

    /// Widens the band to hold this column.
    Number& operator[](int column) {
        if (values.empty()) first = column;
        if (column < first) values.insert(values.begin(), first - column, Number{});
        first = std::min(first, column);
        if (column >= end()) values.resize(column + 1 - first);
        return values[column - first];
    }
};

/// It takes values on the grid `from` to values on the grid `to`. Past the corner, a row is the one that lies
/// a unit of length before it, moved on by that unit.
template <class Number>
class HalfLine {
  public:
    using GridPointer = std::shared_ptr<const HalfGrid<Number>>;

    /// `row(i)` gives each row of the corner, and then those of one unit of length.
    template <class RowAt>
    HalfLine(GridPointer to, GridPointer from, int corner, const RowAt& row)
        : to_(std::move(to)), from_(std::move(from)), corner_(corner) {
        std::vector<RowBand<Number>> rows;
        for (int i = 0; i < corner + period(); ++i) rows.push_back(row(i));
        rows_ = std::make_shared<const std::vector<RowBand<Number>>>(std::move(rows));
    }

    [[nodiscard]] const GridPointer& to() const { return to_; }
    [[nodiscard]] const GridPointer& from() const { return from_; }
    [[nodiscard]] int corner() const { return corner_; }
    [[nodiscard]] int period() const { return to_->density; }

    /// Row i stores `values(i)`, in the columns from `first(i)` to `end(i)` - 1.
    [[nodiscard]] const std::vector<Number>& values(int i) const { return stored(i).values; }
    [[nodiscard]] int first(int i) const { return stored(i).first + units_past_corner(i) * from_->density; }
    [[nodiscard]] int end(int i) const { return first(i) + length(values(i)); }

    [[nodiscard]] const Number& operator()(int i, int j) const {
        static const Number zero{};
        return j >= first(i) && j < end(i) ? values(i)[j - first(i)] : zero;
    }

    /// The first rows, each from column 0.
    [[nodiscard]] RowsOf<Number> rows(int count) const {
        RowsOf<Number> result(count);
        for (int i = 0; i < count; ++i) {
            result[i].resize(first(i));
            result[i].insert(result[i].end(), values(i).begin(), values(i).end());
        }
        return result;
    }

    /// The first row that repeats, and from which on no row stores a column before `column`.
    [[nodiscard]] int first_row_past(int column) const {
        int clear = corner_;
        for (int i = corner_; i < clear + period(); ++i) {
            if (!values(i).empty() && first(i) < column) clear = i + 1;
        }
        return clear;
    }

  private:
    [[nodiscard]] int units_past_corner(int i) const { return std::max(i - corner_, 0) / period(); }
    [[nodiscard]] const RowBand<Number>& stored(int i) const {
        return (*rows_)[i - units_past_corner(i) * period()];
    }

    GridPointer to_;
    GridPointer from_;
    int corner_;
    std::shared_ptr<const std::vector<RowBand<Number>>> rows_;
};

inline void require_same_grid(bool same) {
    if (!same) throw std::logic_error("the grids of two matrices do not match");
}

/// Boundary rows from column 0, and then the rows `stencil(i)`, which repeat but are cut off at the boundary.
template <class Number, class Stencil>
HalfLine<Number> closure(const std::shared_ptr<const HalfGrid<Number>>& to,
                         const std::shared_ptr<const HalfGrid<Number>>& from, const RowsOf<Number>& rows,
                         const Stencil& stencil) {
    int corner = length(rows);
    for (int i = corner; i < corner + to->density; ++i) {
        if (stencil(i).first < 0) corner = i + 1;
    }
    return {to, from, corner, [&](int i) -> RowBand<Number> {
                if (i < length(rows)) return {0, rows[i]};
                RowBand<Number> row = stencil(i);
                row.values.erase(row.values.begin(),
                                 row.values.begin() + std::clamp(-row.first, 0, length(row.values)));
                row.first = std::max(row.first, 0);
                return row;
            }};
}

/// The same on one grid, with a stencil that is centred on each node.
template <class Number>
HalfLine<Number> closure(const std::shared_ptr<const HalfGrid<Number>>& grid, const RowsOf<Number>& rows,
                         const std::vector<Number>& stencil) {
    return closure(grid, grid, rows, [&](int i) {
        return RowBand<Number>{i - length(stencil) / 2, stencil};
    });
}

template <class Number>
HalfLine<Number> operator+(const HalfLine<Number>& a, const HalfLine<Number>& b) {
    require_same_grid(a.to() == b.to() && a.from() == b.from());
    return {a.to(), a.from(), std::max(a.corner(), b.corner()), [&](int i) {
                RowBand<Number> row{a.first(i), a.values(i)};
                for (int j = b.first(i); j < b.end(i); ++j) row[j] += b(i, j);
                return row;
            }};
}

/// The matrix of the same shape with the entries `convert(entry)`.
template <class Number, class Convert>
HalfLine<Number> entrywise(const HalfLine<Number>& a, const Convert& convert) {
    return {a.to(), a.from(), a.corner(), [&](int i) {
                RowBand<Number> row{a.first(i), {}};
                for (const Number& value : a.values(i)) row.values.push_back(convert(value));
                return row;
            }};
}

template <class Number>
HalfLine<Number> operator-(const HalfLine<Number>& a) {
    return entrywise(a, [](const Number& value) { return -value; });
}

template <class Number>
HalfLine<Number> operator*(const Rational& factor, const HalfLine<Number>& a) {
    return entrywise(a, [scale = Number(factor)](const Number& value) { return scale * value; });
}

/// Row i alone, as row 0.
template <class Number>
HalfLine<Number> single_row(const HalfLine<Number>& a, int i) {
    return {a.to(), a.from(), 1, [&](int k) {
                return k == 0 ? RowBand<Number>{a.first(i), a.values(i)} : RowBand<Number>{};
            }};
}

template <class Number>
HalfLine<Number> operator-(const HalfLine<Number>& a, const HalfLine<Number>& b) {
    return a + -b;
}

/// A row repeats once it does in a, and meets only repeating rows of b.
template <class Number>
HalfLine<Number> operator*(const HalfLine<Number>& a, const HalfLine<Number>& b) {
    require_same_grid(a.from() == b.to());
    return {a.to(), b.from(), a.first_row_past(b.corner()), [&](int i) {
                RowBand<Number> row;
                for (int k = a.first(i); k < a.end(i); ++k) {
                    for (int j = b.first(k); j < b.end(k); ++j) row[j] += a(i, k) * b(k, j);
                }
                return row;
            }};
}

/// A column repeats once no row of the corner reaches it, and none would if the stencil went on into the
/// corner.
template <class Number>
HalfLine<Number> transpose(const HalfLine<Number>& a) {
    int corner = 0;
    for (int i = 0; i < a.corner() + a.period(); ++i) {
        if (!a.values(i).empty())
            corner = std::max(corner, a.end(i) - (i < a.corner() ? 0 : a.from()->density));
    }
    return {a.from(), a.to(), corner, [&](int j) {
                RowBand<Number> row;
                const int rows = a.first_row_past(j + 1);
                for (int i = 0; i < rows; ++i) {
                    if (j >= a.first(i) && j < a.end(i)) row[i] = a(i, j);
                }
                return row;
            }};
}

/// The entries on the diagonal and above it, or with side -1 those on it and below.
template <class Number>
HalfLine<Number> triangle(const HalfLine<Number>& a, int side) {
    require_same_grid(a.to() == a.from());
    return {a.to(), a.from(), a.corner(), [&](int i) {
                RowBand<Number> row;
                for (int j = a.first(i); j < a.end(i); ++j) {
                    if (side * (j - i) >= 0) row[j] = a(i, j);
                }
                return row;
            }};
}

/// The rows of the corner without those at its end that the stencil gives anyway. This depends on the values.
int least_corner(const HalfLine<Rational>& a);

/// A matrix on n nodes: its first `split` rows, by default half, from `left`, and the others from the mirror
/// image of `right` times `sign`.
RationalMatrix on_grid(const HalfLine<Rational>& left, const HalfLine<Rational>& right, int sign, int n,
                       std::optional<int> split = {});

}  // namespace byparts::exact
