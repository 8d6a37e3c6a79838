// A table as the library computes with it: arrays by field, of any type of number, and the matrices that they
// give.
#pragma once

#include <cmath>

#include "byparts/core/description.hpp"
#include "byparts/core/half_line.hpp"

namespace byparts::exact {

// What every type of number provides besides its arithmetic.
inline double approximately(double x) { return x; }
inline double approximately(const Rational& x) { return to_double(x); }
inline double reciprocal(double x) { return 1 / x; }
/// A singular norm fails its own condition, so any value will do for 0.
inline Rational reciprocal(const Rational& x) { return x == 0 ? x : 1 / x; }

template <class Number>
class TableFields {
  public:
    using GridPointer = typename HalfLine<Number>::GridPointer;

    /// `convert(place, value)` makes each number.
    template <class From, class Convert>
    TableFields(const Coefficients<From>& table, const Convert& convert)
        : kind_(&describe(table.kind)), further_(table.further), width_(table.width()) {
        Arrays arrays;
        for_each_entry(table, [&](const Place& place, const From& value) {
            RowsOf<Number>& rows = arrays[place.field];
            const int row = place.column < 0 ? 0 : place.row;
            rows.resize(row + 1);
            rows[row].push_back(convert(place, value));
        });
        for (const FieldDescription& field : kind_->fields) {
            arrays[field.field].resize(rows_of(table, field.field).size());
            forms_[field.field] = table.form_of(field.field);
        }
        supply_defaults(arrays);
        arrays_ = std::make_shared<const Arrays>(std::move(arrays));
        make_grids();
    }

    explicit TableFields(const Coefficients<Number>& table)
        : TableFields(table, [](const Place& /*place*/, const Number& value) { return value; }) {}

    [[nodiscard]] const KindDescription& kind() const { return *kind_; }
    [[nodiscard]] const FurtherClaims& further() const { return further_; }
    [[nodiscard]] Form form(Field field = Field::rows) const { return forms_.at(field); }
    [[nodiscard]] const GridPointer& grid(Side side = Side::nodes) const {
        return side == Side::nodes ? grid_ : dual_;
    }

    /// The number of weights, or of boundary rows in a field.
    [[nodiscard]] int width(Field field = Field::rows) const {
        if (field == Field::rows || field == Field::minus_rows) return width_;
        return std::max(length(rows(field)), norm(kind_->find(field)->to).corner());
    }

    /// Far from the boundary, dual point `density i + shift` lies on node i, or half a unit before it.
    [[nodiscard]] int shift() const { return static_cast<int>(std::lround(approximately(exact_shift()))); }

    /// It is a whole number only if the stencil lands on the points of the other grid.
    [[nodiscard]] Number exact_shift() const {
        const Number before = kind_->dual == DualGrid::staggered ? Number(fraction(1, 2)) : Number{};
        return Number(dual_->density) * (grid_->listed.back() - before - dual_->listed.back()) +
               Number(dual_->last_listed() - dual_->density * grid_->last_listed());
    }

    /// Empty if the table lacks the field. A list is one row.
    [[nodiscard]] const RowsOf<Number>& rows(Field field) const {
        static const RowsOf<Number> none;
        const auto found = arrays_->find(field);
        return found == arrays_->end() ? none : found->second;
    }
    [[nodiscard]] std::vector<Number> list(Field field) const {
        return rows(field).empty() ? std::vector<Number>() : rows(field).front();
    }

    [[nodiscard]] bool has_full_norm() const { return rows(Field::norm).size() > 1; }

    /// H, for spacing 1 on either grid. That of a rule holds its weights.
    [[nodiscard]] HalfLine<Number> norm(Side side = Side::nodes) const {
        return as_norm(side, norm_rows(side));
    }

    /// By elimination without pivoting, which a definite norm allows.
    [[nodiscard]] HalfLine<Number> inverse_norm(Side side = Side::nodes) const {
        RowsOf<Number> a = norm_rows(side);
        if (a.size() == 1) {
            for (Number& weight : a.front()) weight = reciprocal(weight);
            return as_norm(side, a);
        }
        for (int k = 0; k < length(a); ++k) {
            const Number scale = reciprocal(std::exchange(a[k][k], Number(1)));
            for (Number& value : a[k]) value = scale * value;
            for (int i = 0; i < length(a); ++i) {
                if (i == k) continue;
                const Number factor = std::exchange(a[i][k], Number{});
                for (int j = 0; j < length(a); ++j) a[i][j] -= factor * a[k][j];
            }
        }
        return as_norm(side, a);
    }

    /// e v^T, where e is the unit vector of node 0.
    [[nodiscard]] HalfLine<Number> first_row(const std::vector<Number>& v, Side from = Side::nodes) const {
        return closure(grid_, grid(from), RowsOf<Number>{v}, [](int /*row*/) { return RowBand<Number>{}; });
    }

    /// B = -e e^T.
    [[nodiscard]] HalfLine<Number> boundary() const { return first_row({Number(-1)}); }

    [[nodiscard]] bool is_left_out(Field field) const {
        return kind_->find(field)->derived && rows(field).empty();
    }

    /// Row i of a field if no boundary came before it. It may start before column 0.
    [[nodiscard]] RowBand<Number> stencil_row(Field field, int i) const {
        const FieldDescription& about = *kind_->find(field);
        std::vector<Number> stencil = list(about.stencil);
        const int size = length(stencil);
        if (about.to == about.from) {
            if (about.derived) {
                std::reverse(stencil.begin(), stencil.end());
                for (Number& value : stencil) value = Number(kind_->parity()) * value;
            }
            return {i - size / 2, stencil};
        }
        if (about.from == Side::dual) return {dual_->density * i + shift() - (size - 1) / 2, stencil};
        if (kind_->dual == DualGrid::staggered) return {i - shift() - size / 2, stencil};
        RowBand<Number> row;
        for (int k = size - 1; k >= 0; --k) {
            const int twice_the_node = i - shift() + size / 2 - k;
            if (twice_the_node % 2 == 0) row[twice_the_node / 2] = Number(2) * stencil[k];
        }
        return row;
    }

    /// The rows of a field as the table holds them, D or H D, and then their stencil.
    [[nodiscard]] HalfLine<Number> written(Field field) const {
        const FieldDescription& about = *kind_->find(field);
        return closure(grid(about.to), grid(about.from), rows(field),
                       [&](int i) { return stencil_row(field, i); });
    }

    /// H D, for the rows of a field.
    [[nodiscard]] HalfLine<Number> product(Field field) const {
        const FieldDescription& about = *kind_->find(field);
        if (!is_left_out(field))
            return form(field) == Form::product ? written(field) : norm(about.to) * written(field);
        const HalfLine<Number> adjoint = transpose(product(about.partner));
        return kind_->dual == DualGrid::halved ? Rational(2) * adjoint : boundary() - adjoint;
    }

    /// D, for the rows of a field.
    [[nodiscard]] HalfLine<Number> divided(Field field) const {
        if (!is_left_out(field) && form(field) == Form::derivative) return written(field);
        return inverse_norm(kind_->find(field)->to) * product(field);
    }

  private:
    using Arrays = std::map<Field, RowsOf<Number>>;

    void supply_defaults(Arrays& arrays) const {
        const auto supply = [&](Field field, const RowsOf<Number>& value) {
            if (arrays[field].empty()) arrays[field] = value;
        };
        if (kind_->dual == DualGrid::halved) supply(Field::dual_norm, arrays[Field::norm]);
        if (kind_->dual != DualGrid::staggered) return;
        supply(Field::dual_nodes, {{Number{}, Number(fraction(1, 2))}});
        supply(Field::dual_boundary, {{Number(1)}});
    }

    void make_grids() {
        HalfGrid<Number> points;
        if (!list(Field::nodes).empty()) points.listed = list(Field::nodes);
        dual_ = grid_ = std::make_shared<const HalfGrid<Number>>(points);
        if (kind_->dual == DualGrid::none) return;
        if (kind_->dual == DualGrid::halved) {
            for (Number& x : points.listed) x = Number(fraction(1, 2)) * x;
            points.density = 2;
        } else {
            points.listed = list(Field::dual_nodes);
        }
        dual_ = std::make_shared<const HalfGrid<Number>>(points);
    }

    [[nodiscard]] const RowsOf<Number>& norm_rows(Side side) const {
        return rows(side == Side::dual        ? Field::dual_norm
                    : kind_->has(Field::norm) ? Field::norm
                                              : Field::weights);
    }

    /// One row is a diagonal.
    [[nodiscard]] HalfLine<Number> as_norm(Side side, const RowsOf<Number>& corner) const {
        if (corner.size() > 1) return closure(grid(side), corner, {Number(1)});
        const int size = corner.empty() ? 0 : length(corner.front());
        return {grid(side), grid(side), size, [&](int i) {
                    return RowBand<Number>{i, {i < size ? corner.front()[i] : Number(1)}};
                }};
    }

    const KindDescription* kind_;
    FurtherClaims further_;
    std::map<Field, Form> forms_;
    int width_;
    std::shared_ptr<const Arrays> arrays_;
    GridPointer grid_;
    GridPointer dual_;
};

}  // namespace byparts::exact
