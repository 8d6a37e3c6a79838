// Where the entries of an operator on a line stand, and which nodes its rows read.
#pragma once

#include "byparts/detail/kernels.hpp"
#include "byparts/scheme.hpp"

namespace byparts::detail {

/// Makes the halo hold a column.
inline void widen_to(std::size_t column, bool periodic, Block& block) {
    if (column >= block.total && !periodic)
        refuse("the interior stencil of this scheme reaches past the boundary");
    if (static_cast<std::ptrdiff_t>(column - block.offset) < 0) {
        block.before = std::max(block.before, block.offset - column);
    } else if (column >= block.end()) {
        block.after = std::max(block.after, column + 1 - block.end());
    }
}

inline void require_room(const Block& block, const Block& needed) {
    if (block.before < needed.before || block.after < needed.after)
        refuse("this block needs a halo of ", needed.before, " nodes before it and ", needed.after,
               " after, but has ", block.before, " and ", block.after);
}

/// Interior rows repeat after `period` of them, moved on by `advance` columns. One of the two is 2 for an
/// interpolation; otherwise both are 1.
template <class Real>
struct Interior {
    struct Stencil {
        const Real* taps = nullptr;
        std::size_t size = 0;
        std::ptrdiff_t lead = 0;  ///< The first column, in the period that starts at row 0.
    };

    /// Without the zeros at its ends.
    static Stencil trimmed(const std::vector<Real>& taps, std::ptrdiff_t lead) {
        Stencil stencil{taps.data(), taps.size(), lead};
        while (stencil.size > 1 && stencil.taps[stencil.size - 1] == Real(0)) --stencil.size;
        while (stencil.size > 1 && stencil.taps[0] == Real(0))
            stencil = {stencil.taps + 1, stencil.size - 1, stencil.lead + 1};
        return stencil;
    }

    static Interior centred(const std::vector<Real>& taps) {
        return {{trimmed(taps, -static_cast<std::ptrdiff_t>(taps.size() / 2))}};
    }

    [[nodiscard]] const Stencil& stencil(std::size_t row) const { return stencils[row & (period - 1)]; }

    /// Columns before 0 wrap around, as unsigned numbers do.
    [[nodiscard]] std::size_t first_column(std::size_t row) const {
        return (row >> (period - 1)) * advance + static_cast<std::size_t>(stencil(row).lead);
    }

    std::array<Stencil, 2> stencils;
    std::size_t period = 1;
    std::size_t advance = 1;
    std::ptrdiff_t excess = 0;  ///< rows * advance - columns * period
};

/// Boundary rows at each end, and stencils between them. It refers to its coefficients, which must outlive
/// it.
template <class Real>
class Banded {
  public:
    using Rows = std::vector<std::vector<Real>>;

    /// The right rows are written as a left end.
    Banded(const Rows* left_rows, const Rows* right_rows, const Interior<Real>& between, bool negates,
           std::size_t least)
        : left(left_rows),
          right(right_rows),
          interior(between),
          negate_right(negates),
          least_columns(least),
          stays_inside_(stencil_stays_inside()) {}

    static Banded derivative(const Scheme<Real>& s) {
        if (s.derivative == 0)
            refuse(s.sort == Sort::plain
                       ? "this table is a rule or a norm, and has no derivative"
                       : "this table is no plain derivative; operator_of or variable_operator_of applies it");
        return Banded(&s.rows, s.minus_rows.empty() ? &s.rows : &s.minus_rows,
                      Interior<Real>::centred(s.interior), s.derivative % 2 == 1, s.least_nodes());
    }

    /// The off-diagonal part of H needs rows. A diagonal H is the identity here, and its weights are applied
    /// apart.
    static Banded full_norm(const Scheme<Real>& s) {
        static const std::vector<Real> identity{Real(1)};
        return Banded(&s.full_norm, &s.full_norm, Interior<Real>::centred(identity), false,
                      s.least_samples());
    }

    [[nodiscard]] std::size_t row_count(std::size_t columns) const {
        return (columns * interior.period + static_cast<std::size_t>(interior.excess)) >>
               (interior.advance - 1);
    }

    /// The rows that belong to a block of columns.
    [[nodiscard]] Block rows_of(const Block& block) const {
        const std::size_t rows = row_count(block.total);
        const auto row_at = [&](std::size_t column) {
            const std::size_t row =
                (column * interior.period + interior.advance - 1) >> (interior.advance - 1);
            return column == block.total ? rows : std::min(row, rows);
        };
        return {row_at(block.offset), row_at(block.end()) - row_at(block.offset), rows};
    }

    /// Calls visit(column, coefficient) for the terms of a row that are not 0. If the matrix is periodic, the
    /// columns run past the ends.
    template <class Visit>
    void for_each_entry(std::size_t row, std::size_t columns, const Visit& visit) const {
        const std::size_t mirror = row_count(columns) - 1 - row;
        const bool at_left = row < left->size();
        const bool at_right = mirror < right->size();
        const auto visit_all = [&](const Real* entries, std::size_t size, std::size_t first, std::size_t step,
                                   bool negate) {
            for (std::size_t j = 0, column = first; j < size; ++j, column += step) {
                if (!(entries[j] == Real(0)) && (column < columns || !(at_left || at_right)))
                    visit(column, negate ? Real(-entries[j]) : entries[j]);
            }
        };
        if (at_left) visit_all((*left)[row].data(), (*left)[row].size(), 0, 1, false);
        if (at_right)
            visit_all((*right)[mirror].data(), (*right)[mirror].size(), columns - 1, ~std::size_t{0},
                      negate_right);
        // The ends of a transpose may overlap. Each is the stencil plus a correction, and the corrections
        // add.
        if (at_left == at_right)
            visit_all(interior.stencil(row).taps, interior.stencil(row).size, interior.first_column(row), 1,
                      at_left);
    }

    /// The block with the least halo that holds what its rows read.
    [[nodiscard]] Block with_halo(Block block) const {
        require_columns(block);
        block.before = block.after = 0;
        const auto widen = [&](std::size_t column, const Real& /*coefficient*/) {
            widen_to(column, periodic, block);
        };
        const Block rows = rows_of(block);
        const std::size_t edge = std::max(left->size(), right->size()) + 2;
        for (std::size_t k = 0; k < std::min(edge, rows.size); ++k) {
            for_each_entry(rows.offset + k, block.total, widen);
            for_each_entry(rows.end() - 1 - k, block.total, widen);
        }
        return block;
    }

    void require_columns(const Block& block) const {
        require_nodes(block, least_columns);
        if (interior.advance == 2 && (block.total + static_cast<std::size_t>(interior.excess)) % 2 != 0)
            refuse("a line of ", block.total, " points is not the fine grid of any coarse one");
    }

    /// A whole periodic line needs none, since it wraps around.
    void require_halo(const Block& block) const {
        if (block.size == block.total && (stays_inside_ || periodic)) return require_columns(block);
        require_partial_halo(block);
    }

    /// One row, for `inner` lines that lie side by side: node i of each starts at values + position(i) *
    /// step.
    template <class T>
    void apply_across(std::size_t row, const Block& block, const T* values, std::size_t step, T* out,
                      std::size_t inner, std::vector<Summand<T, Real>>& scratch) const {
        scratch.clear();
        for_each_entry(row, block.total, [&](std::size_t column, const Real& c) {
            scratch.push_back({values + block.position(column) * step, c});
        });
        combine(scratch, out, inner);
    }

    /// Rows first to last - 1 of a block, on one contiguous line.
    template <class T>
    void apply(std::size_t first, std::size_t last, const Block& block, const T* values, T* out,
               std::vector<Summand<T, Real>>& scratch) const {
        const std::size_t plain = std::clamp(left->size(), first, last);
        const std::size_t plain_end = std::clamp(block.total - right->size(), plain, last);
        const auto apply_row = [&](std::size_t row) {
            T total(0);
            for_each_entry(row, block.total, [&](std::size_t column, const Real& c) {
                total = total + c * values[block.position(column)];
            });
            out[row - first] = total;
        };
        for (std::size_t row = first; row < plain; ++row) apply_row(row);
        if (plain < plain_end)
            apply_across(plain, block, values, 1, out + (plain - first), plain_end - plain, scratch);
        for (std::size_t row = plain_end; row < last; ++row) apply_row(row);
    }

    const Rows* left;
    const Rows* right;
    Interior<Real> interior;
    bool negate_right;
    std::size_t least_columns;
    bool periodic = false;  ///< It then has no boundary rows.

  private:
    BYPARTS_KERNEL void require_partial_halo(Block block) const { require_room(block, with_halo(block)); }

    [[nodiscard]] bool stencil_stays_inside() const {
        const auto& stencil = interior.stencils[0];
        const auto before = static_cast<std::ptrdiff_t>(left->size()) + stencil.lead;
        const auto after =
            static_cast<std::ptrdiff_t>(right->size() + 1 - stencil.size) - stencil.lead - interior.excess;
        return interior.period == interior.advance && before >= 0 && after >= 0;
    }

    bool stays_inside_;
};

/// Calls visit(column, entry) for each entry of a row of H that is not 0, whatever its shape.
template <class Real, class Visit>
void for_each_norm_entry(const Scheme<Real>& s, std::size_t row, std::size_t total, const Visit& visit) {
    if (s.full_norm.empty()) {
        visit(row, s.weight(row, total));
    } else {
        Banded<Real>::full_norm(s).for_each_entry(row, total, visit);
    }
}

/// Entries first to last - 1 of H u on one contiguous line, for spacing 1.
template <class Real, class T>
void apply_norm(const Scheme<Real>& s, std::size_t first, std::size_t last, const Block& block, const T* u,
                T* out) {
    std::copy(u + block.position(first), u + block.position(last), out);
    const auto apply_row = [&](std::size_t row) {
        T total(0);
        for_each_norm_entry(s, row, block.total, [&](std::size_t column, const Real& c) {
            total = total + c * u[block.position(column)];
        });
        out[row - first] = total;
    };
    for (std::size_t row = first; row < std::min(last, s.weights.size()); ++row) apply_row(row);
    for (std::size_t row = std::max(first, block.total - s.weights.size()); row < last; ++row) apply_row(row);
}

template <class Real>
Banded<Real> first_derivative(const Scheme<Real>& s) {
    if (s.derivative != 1)
        throw Error("a mapped integral needs a first-derivative operator, for the Jacobian");
    return Banded<Real>::derivative(s);
}

/// Rows of a line are processed in pieces that stay in the cache.
inline constexpr std::size_t piece_length = 2048;

}  // namespace byparts::detail
