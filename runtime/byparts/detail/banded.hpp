// D and H on a line of nodes, without a matrix.
#pragma once

#include "byparts/detail/kernels.hpp"
#include "byparts/scheme.hpp"

namespace byparts::detail {

/// Boundary rows at each end, and one stencil between them. It refers to a scheme, which must outlive it.
template <class Real>
class Banded {
  public:
    using Rows = std::vector<std::vector<Real>>;

    static Banded derivative(const Scheme<Real>& s) {
        if (s.derivative == 0) throw Error("this table is a rule or a norm, and has no derivative");
        return Banded(&s.rows, s.minus_rows.empty() ? &s.rows : &s.minus_rows, &s.interior, s.derivative == 1,
                      s.least_nodes());
    }

    /// The off-diagonal part of H needs rows. A diagonal H is the identity here, and its weights are applied
    /// apart.
    static Banded full_norm(const Scheme<Real>& s) {
        static const std::vector<Real> identity{Real(1)};
        return Banded(&s.full_norm, &s.full_norm, &identity, false, s.least_samples());
    }

    /// Calls visit(column, coefficient) for each entry of a row that is not 0.
    template <class Visit>
    void for_each_entry(std::size_t row, std::size_t total, const Visit& visit) const {
        const std::size_t mirror = total - 1 - row;
        const bool at_right = mirror < right_->size();
        const std::vector<Real>& entries = at_right              ? (*right_)[mirror]
                                           : row < left_->size() ? (*left_)[row]
                                                                 : *interior_;
        const std::size_t first = &entries == interior_ ? row - entries.size() / 2 : 0;
        for (std::size_t j = 0; j < entries.size(); ++j) {
            if (entries[j] == Real(0)) continue;
            visit(at_right ? total - 1 - j : first + j,
                  at_right && negate_right_ ? Real(-entries[j]) : entries[j]);
        }
    }

    /// The block with the least halo that holds what its rows read.
    [[nodiscard]] Block with_halo(Block block) const {
        require_nodes(block, least_nodes_);
        block.before = block.after = 0;
        const auto widen = [&](std::size_t column, const Real& /*coefficient*/) {
            if (column >= block.total)
                throw Error("the interior stencil of this scheme reaches past the boundary");
            if (column < block.offset) block.before = std::max(block.before, block.offset - column);
            if (column >= block.end()) block.after = std::max(block.after, column + 1 - block.end());
        };
        const std::size_t edge = std::max(left_->size(), right_->size()) + 1;
        for (std::size_t k = 0; k < std::min(edge, block.size); ++k) {
            for_each_entry(block.offset + k, block.total, widen);
            for_each_entry(block.end() - 1 - k, block.total, widen);
        }
        return block;
    }

    void require_halo(const Block& block) const {
        const Block needed = with_halo(block);
        if (block.before >= needed.before && block.after >= needed.after) return;
        throw Error("this block needs a halo of " + std::to_string(needed.before) + " nodes before it and " +
                    std::to_string(needed.after) + " after, but has " + std::to_string(block.before) +
                    " and " + std::to_string(block.after));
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
        const std::size_t plain = std::clamp(left_->size(), first, last);
        const std::size_t plain_end = std::clamp(block.total - right_->size(), plain, last);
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

  private:
    Banded(const Rows* left, const Rows* right, const std::vector<Real>* interior, bool negate_right,
           std::size_t least_nodes)
        : left_(left),
          right_(right),
          interior_(interior),
          negate_right_(negate_right),
          least_nodes_(least_nodes) {}

    const Rows* left_;
    const Rows* right_;
    const std::vector<Real>* interior_;
    bool negate_right_;
    std::size_t least_nodes_;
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
