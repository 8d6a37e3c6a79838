// The matrix M of a second derivative, H D2 = -M - e d^T, and its blocks M_k where the coefficient varies.
#pragma once

#include "byparts/core/fields.hpp"

namespace byparts::exact {

/// The square that a row holds in the order of `shell_index`.
template <class Number>
RowsOf<Number> unpacked_block(const std::vector<Number>& entries) {
    const int size = shell_size(length(entries));
    RowsOf<Number> square(size, std::vector<Number>(size));
    for (int index = 0; index < length(entries); ++index) {
        const auto [i, j] = shell_position(index);
        square[i][j] = entries[index];
    }
    return square;
}

/// Ragged rows are filled to a square.
template <class Number>
std::vector<Number> packed_block(const RowsOf<Number>& square) {
    std::size_t size = square.size();
    for (const auto& row : square) size = std::max(size, row.size());
    std::vector<Number> entries(size * size);
    for (int i = 0; i < length(square); ++i) {
        for (int j = 0; j < length(square[i]); ++j) entries[shell_index(i, j)] = square[i][j];
    }
    return entries;
}

/// The M_k of a table, for all k.
template <class Number>
class Blocks {
  public:
    explicit Blocks(const TableFields<Number>& table)
        : grid_(table.grid()), interior_(table.rows(Field::interior_block)) {
        for (const std::vector<Number>& entries : table.rows(Field::blocks))
            written_.push_back(unpacked_block(entries));
    }

    [[nodiscard]] int count() const { return length(written_); }
    [[nodiscard]] int half() const { return length(interior_) / 2; }

    /// From this row on, only copies of the interior block take part, and all that could.
    [[nodiscard]] int corner() const {
        int rows = count() + half();
        for (const RowsOf<Number>& block : written_) rows = std::max(rows, length(block));
        return rows;
    }

    /// Row i of M_k.
    [[nodiscard]] RowBand<Number> row(int k, int i) const {
        if (k < count())
            return i < length(written_[k]) ? RowBand<Number>{0, written_[k][i]} : RowBand<Number>{};
        return std::abs(i - k) <= half() ? RowBand<Number>{k - half(), interior_[half() + i - k]}
                                         : RowBand<Number>{};
    }

    [[nodiscard]] HalfLine<Number> block(int k) const {
        return {grid_, grid_, k < count() ? length(written_[k]) : k + half() + 1,
                [&](int i) { return row(k, i); }};
    }

    /// Row i is that of M(b) for b = (x - x_i)^power.
    [[nodiscard]] HalfLine<Number> weighted(int power) const {
        return {grid_, grid_, std::max(corner(), grid_->last_listed() + half()), [&](int i) {
                    RowBand<Number> total;
                    for (int k = 0; k < std::max(count(), i + half() + 1); ++k) {
                        const RowBand<Number> part = row(k, i);
                        const Number b = part.values.empty() ? Number{} : distance_to(i, k, power);
                        for (int j = part.first; j < part.end(); ++j)
                            total[j] += part.values[j - part.first] * b;
                    }
                    return total;
                }};
    }

    /// (x_k - x_i)^power.
    [[nodiscard]] Number distance_to(int i, int k, int power) const {
        const Number distance = grid_->point(k) - grid_->point(i);
        Number result(1);
        for (int p = 0; p < power; ++p) result = result * distance;
        return result;
    }

  private:
    typename HalfLine<Number>::GridPointer grid_;
    RowsOf<Number> interior_;
    std::vector<RowsOf<Number>> written_;
};

/// M, for b = 1 if the coefficient varies.
template <class Number>
HalfLine<Number> stiffness_of(const TableFields<Number>& table) {
    if (table.kind().has(Field::blocks)) return Blocks<Number>(table).weighted(0);
    return -(table.first_row(table.list(Field::boundary_derivative)) + table.product(Field::rows));
}

}  // namespace byparts::exact
