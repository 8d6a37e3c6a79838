// Public. The second derivative with a variable coefficient, d/dx (b du/dx).
#pragma once

#include "byparts/linear.hpp"

namespace byparts {
namespace detail {

/// Row i of D2(b) u is the sum of c b_k u_j over its terms. They are in the order of j.
template <class Real>
struct Bilinear {
    struct Term {
        std::ptrdiff_t column;
        std::ptrdiff_t node;  ///< k. Both count from the row, away from its end.
        Real coefficient;

        bool operator==(const Term& other) const {
            return column == other.column && node == other.node && coefficient == other.coefficient;
        }
    };
    using Row = std::vector<Term>;

    Bilinear(const Scheme<Real>& s, bool is_periodic)
        : least_nodes(is_periodic ? 1 : s.least_samples()), periodic(is_periodic) {
        if (s.sort != Sort::variable || s.blocks.empty())
            refuse("this table has no variable coefficient; operator_of applies it");
        const auto inverse_norm = norm_band(s, true).left;
        const std::size_t reach = s.blocks.back().size() / 2;
        const std::size_t corner =
            std::max({s.blocks.size() + reach, s.blocks.front().size(), inverse_norm.size()});
        for (std::size_t i = 0; i <= corner; ++i) {
            std::map<std::pair<std::ptrdiff_t, std::ptrdiff_t>, Real> sums;
            for (std::size_t r = 0; r <= corner; ++r) {
                const Real factor =
                    std::max(i, r) < inverse_norm.size() ? inverse_norm[i][r] : Real(i == r ? 1 : 0);
                for_each_product(s, r, [&](std::size_t j, std::size_t k, const Real& c) {
                    const std::pair place(static_cast<std::ptrdiff_t>(j - i),
                                          static_cast<std::ptrdiff_t>(k - i));
                    if (!(factor * c == Real(0))) sums.emplace(place, Real(0)).first->second -= factor * c;
                });
            }
            Row& row = rows.emplace_back();
            for (const auto& [place, c] : sums) row.push_back({place.first, place.second, c});
        }
        interior = rows.back();
        while (!rows.empty() && (periodic || rows.back() == interior)) rows.pop_back();
    }

    /// The terms of row i of -H D2(b), as visit(j, k, c).
    template <class Visit>
    static void for_each_product(const Scheme<Real>& s, std::size_t i, const Visit& visit) {
        const std::size_t written = s.blocks.size() - 1;
        const std::size_t reach = s.blocks.back().size() / 2;
        for (std::size_t k = 0; k < std::max(written, i + reach + 1); ++k) {
            const auto& block = s.blocks[std::min(k, written)];
            const std::size_t first = k < written ? 0 : k - reach;
            for (std::size_t j = 0; i - first < block.size() && j < block[i - first].size(); ++j)
                visit(first + j, k, block[i - first][j]);
        }
        for (std::size_t j = 0; i == 0 && j < s.boundary_derivative.size(); ++j)
            visit(j, 0, s.boundary_derivative[j]);
    }

    /// Calls visit(j, k, c) for the terms of a row on a line.
    template <class Visit>
    void for_each_term(std::size_t row, std::size_t total, const Visit& visit) const {
        const std::size_t depth = std::min(row, total - 1 - row);
        const std::ptrdiff_t sign = depth < rows.size() && depth != row ? -1 : 1;
        for (const auto& [j, k, c] : depth < rows.size() ? rows[depth] : interior)
            visit(row + static_cast<std::size_t>(sign * j), row + static_cast<std::size_t>(sign * k), c);
    }

    std::vector<Row> rows;
    Row interior;
    std::size_t least_nodes;
    bool periodic;
};

inline namespace BYPARTS_VECTORS {

/// The arrays are contiguous. The interior rows of a slab are one run, since their terms are alike.
template <bool Adds, class T, class Real>
BYPARTS_KERNEL void sweep_bilinear(const Bilinear<Real>& a, const T* b, const Sweep<T>& s, Part part) {
    const auto step = static_cast<std::ptrdiff_t>(s.inner);
    const bool wraps = a.periodic && s.columns.size == s.columns.total;
    const std::size_t edge = wraps ? static_cast<std::size_t>(2 * a.interior.back().column) : a.rows.size();
    const std::size_t low = std::clamp(edge, s.rows.offset, s.rows.end());
    const std::size_t high = std::clamp(s.rows.total - std::min(edge, s.rows.total), low, s.rows.end());
    const bool by_slabs = s.outer >= 4 * part.count;
    const auto [first_slab, last_slab] = (by_slabs ? part : Part{}).of(s.outer);
    const auto [first, last] = (by_slabs ? Part{} : part).of(s.rows.size);
    for (std::size_t slab = first_slab; slab < last_slab; ++slab) {
        const T* const u = s.u.first() + slab * s.columns.stored() * s.inner;
        const T* const weight = b + slab * s.columns.stored() * s.inner;
        for (std::size_t row = s.rows.offset + first, count = 0; row < s.rows.offset + last; row += count) {
            count = low <= row && row < high ? std::min(high, s.rows.offset + last) - row : 1;
            T* const out = &s.out[0] + (slab * s.rows.stored() + s.rows.position(row)) * s.inner;
            fill<4 * lanes_of<T>, Adds>(out, count * s.inner, s.beta, [&](auto pack, std::size_t i) {
                using P = typename decltype(pack)::type;
                const auto at = [&](const T* values, std::size_t node) {
                    return P::load(values + i + place_of(node, s.columns, wraps) * step);
                };
                P total = P::zero();
                P entry = P::zero();
                std::size_t column = row;
                a.for_each_term(row, s.rows.total, [&](std::size_t j, std::size_t k, const Real& c) {
                    if (j != column)
                        total = total + std::exchange(entry, P::zero()) * at(u, std::exchange(column, j));
                    entry = entry + at(weight, k) * c;
                });
                return (total + entry * at(u, column)) * s.alpha;
            });
        }
    }
}

}  // namespace BYPARTS_VECTORS
}  // namespace detail

/// As `Operator`, with the coefficient as a first argument. That has the type, shape and halo of u.
template <class Real = double>
class VariableOperator {
  public:
    VariableOperator(const Scheme<Real>& s, const Real& h, Ends ends)
        : terms_(std::make_shared<const detail::Bilinear<Real>>(s, ends == Ends::periodic)),
          scale_(detail::derivative_scale(h, 2)) {}

    template <class Coefficient, class Range, class Out>
    void apply(const Coefficient& b, const Range& u, Out&& out, ShapeView shape, std::size_t axis,
               const Real& alpha = Real(1), const Real& beta = Real(0)) const {
        using T = detail::operand_t<Range>;
        static_assert(std::is_same_v<real_t<T>, Real>,
                      "the samples and the spacing must have the same precision");
        const detail::Slabs slabs(shape, axis);
        const Block& columns = shape[axis];
        detail::require_nodes(columns, least_nodes());
        if (columns.size < columns.total) detail::require_room(columns, with_halo(columns));
        const detail::Input<T> input(u, slabs.elements, "the array", shape.back().stored());
        const detail::Input<T> weight(b, slabs.elements, "the coefficient", shape.back().stored());
        Block rows(columns.offset, columns.size, columns.total);
        const View<T> result = detail::result_for<T>(out, shape, axis, slabs, columns, rows);
        detail::require_apart<T>(input.view, result);
        detail::require_apart<T>(weight.view, result);
        if (result.size() == 0) return;
        const detail::Sweep<T> s{input.view, result, slabs.outer,    slabs.inner,
                                 columns,    rows,   alpha * scale_, beta};
        if (s.u.stride() != 1 || s.out.stride() != 1 || weight.view.stride() != 1) {
            return detail::sweep_elements(s, terms_->periodic, [&](std::size_t row, const auto& at) {
                T total(0);
                terms_->for_each_term(row, columns.total, [&](std::size_t j, std::size_t k, const Real& c) {
                    total = total + c * weight.view[at(k)] * s.u[at(j)];
                });
                return total;
            });
        }
        detail::share_among_threads(detail::is_vectorised<T> ? result.size() : 0, [&](detail::Part part) {
            beta == Real(0) ? detail::sweep_bilinear<false>(*terms_, weight.view.first(), s, part)
                            : detail::sweep_bilinear<true>(*terms_, weight.view.first(), s, part);
        });
    }

    template <class Coefficient, class Range, class Out>
    void apply(const Coefficient& b, const Range& u, Out&& out, const Real& alpha = Real(1),
               const Real& beta = Real(0)) const {
        apply(b, u, out, {Block(std::size(u))}, 0, alpha, beta);
    }

    template <class Coefficient, class Range>
    [[nodiscard]] std::vector<sample_t<Range>> operator()(const Coefficient& b, const Range& u) const {
        std::vector<sample_t<Range>> result(std::size(u));
        apply(b, u, result);
        return result;
    }

    [[nodiscard]] Block with_halo(Block block) const {
        detail::require_nodes(block, least_nodes());
        block.before = block.after = 0;
        for (std::size_t k = 0; k < std::min(terms_->rows.size() + 1, block.size); ++k) {
            for (const std::size_t row : {block.offset + k, block.end() - 1 - k}) {
                terms_->for_each_term(row, block.total,
                                      [&](std::size_t j, std::size_t node, const Real& /*c*/) {
                                          detail::widen_to(j, terms_->periodic, block);
                                          detail::widen_to(node, terms_->periodic, block);
                                      });
            }
        }
        return block;
    }

    /// Calls visit(row, column, value) for the terms of the matrix on a line. Terms at one place add up.
    template <class Coefficient, class Visit>
    void for_each_entry(const Coefficient& b, const Visit& visit) const {
        const Block line(std::size(b));
        static_cast<void>(with_halo(line));
        const auto values = detail::view_of(b);
        const auto at = [&](std::size_t node) {
            return static_cast<std::size_t>(detail::place_of(node, line, terms_->periodic));
        };
        for (std::size_t row = 0; row < line.total; ++row) {
            terms_->for_each_term(row, line.total, [&](std::size_t j, std::size_t k, const Real& c) {
                visit(row, at(j), Real(scale_ * c * Real(values[at(k)])));
            });
        }
    }

  private:
    [[nodiscard]] std::size_t least_nodes() const {
        return std::max(terms_->least_nodes, 2 * terms_->rows.size());
    }

    std::shared_ptr<const detail::Bilinear<Real>> terms_;
    Real scale_;
};

template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
VariableOperator<Real> variable_operator_of(const Table& table, const Spacing& h, Ends ends = Ends::closed) {
    return {scheme<Real>(table), Real(h), ends};
}

}  // namespace byparts
