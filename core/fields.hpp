// A table as the library computes with it: arrays by field, of any type of number, and the matrices that they
// give.
#pragma once

#include "byparts/core/description.hpp"
#include "byparts/core/half_line.hpp"

namespace byparts::exact {

template <class Number>
class TableFields {
  public:
    /// `convert(place, value)` makes each number.
    template <class From, class Convert>
    TableFields(const Coefficients<From>& table, const Convert& convert)
        : kind_(&describe(table.kind)), form_(table.form), width_(table.width()) {
        for_each_entry(table, [&](const Place& place, const From& value) {
            RowsOf<Number>& rows = arrays_[place.field];
            const int row = place.column < 0 ? 0 : place.row;
            rows.resize(row + 1);
            rows[row].push_back(convert(place, value));
        });
        for (const FieldDescription& field : kind_->with_layout(FieldLayout::rows))
            arrays_[field.field].resize(rows_of(table, field.field).size());
        if (!list(Field::nodes).empty())
            grid_ = std::make_shared<const HalfGrid<Number>>(HalfGrid<Number>{list(Field::nodes)});
    }

    explicit TableFields(const Coefficients<Number>& table)
        : TableFields(table, [](const Place& /*place*/, const Number& value) { return value; }) {}

    [[nodiscard]] const KindDescription& kind() const { return *kind_; }
    [[nodiscard]] Form form() const { return form_; }
    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] const std::shared_ptr<const HalfGrid<Number>>& grid() const { return grid_; }

    /// Empty if the table lacks the field. A list is one row.
    [[nodiscard]] const RowsOf<Number>& rows(Field field) const {
        static const RowsOf<Number> none;
        const auto found = arrays_.find(field);
        return found == arrays_.end() ? none : found->second;
    }
    [[nodiscard]] std::vector<Number> list(Field field) const {
        return rows(field).empty() ? std::vector<Number>() : rows(field).front();
    }

    [[nodiscard]] bool has_full_norm() const { return rows(Field::norm).size() > 1; }

    /// H. That of a rule holds its weights.
    [[nodiscard]] HalfLine<Number> norm() const {
        if (has_full_norm()) return closure(grid_, rows(Field::norm), {Number(1)});
        const std::vector<Number> diagonal = list(kind_->has(Field::norm) ? Field::norm : Field::weights);
        return {grid_, grid_, length(diagonal), [&](int i) {
                    return RowBand<Number>{i, {i < length(diagonal) ? diagonal[i] : Number(1)}};
                }};
    }

    /// e v^T, where e is the unit vector of node 0.
    [[nodiscard]] HalfLine<Number> first_row(const std::vector<Number>& v) const {
        return closure(grid_, {v}, {});
    }

    /// B = -e e^T.
    [[nodiscard]] HalfLine<Number> boundary() const { return first_row({Number(-1)}); }

    [[nodiscard]] bool is_left_out(Field field) const {
        return kind_->find(field)->derived && rows(field).empty();
    }

    /// The rows of a field as the table holds them, D or H D, and then their stencil.
    [[nodiscard]] HalfLine<Number> written(Field field) const {
        std::vector<Number> stencil = list(Field::interior);
        if (kind_->find(field)->derived) {
            std::reverse(stencil.begin(), stencil.end());
            for (Number& value : stencil) value = Number(kind_->parity()) * value;
        }
        return closure(grid_, rows(field), stencil);
    }

    /// H D, for the rows of a field.
    [[nodiscard]] HalfLine<Number> product(Field field) const {
        if (is_left_out(field)) return boundary() - transpose(product(kind_->find(field)->partner));
        return form_ == Form::product ? written(field) : norm() * written(field);
    }

  private:
    const KindDescription* kind_;
    Form form_;
    int width_;
    std::map<Field, RowsOf<Number>> arrays_;
    std::shared_ptr<const HalfGrid<Number>> grid_ = std::make_shared<const HalfGrid<Number>>();
};

}  // namespace byparts::exact
