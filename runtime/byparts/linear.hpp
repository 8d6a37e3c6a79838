// Public. Every matrix of a table as one sort of value, which is applied along any axis without allocation.
#pragma once

#include "byparts/detail/band.hpp"

namespace byparts {

/// On a periodic line the stencil serves every row, and the last node is not the first again.
enum class Ends { closed, periodic };

/// It is cheap to copy, and any number of threads may use it.
template <class Real = double>
class Operator {
  public:
    Operator(detail::BandData<Real> data, const Real& h, detail::Kernel<Real> kernel,
             detail::Kernel<Real> for_transpose = nullptr)
        : band_(std::make_shared<const detail::Band<Real>>(std::move(data))),
          scale_(band_->data.power < 0 ? h : detail::derivative_scale(h, band_->data.power)),
          h_(h),
          kernel_(kernel),
          for_transpose_(for_transpose != nullptr ? for_transpose : kernel) {
        detail::require_spacing(h);
    }

    /// out = alpha A u + beta out along one axis of u. If beta is 0, `out` is not read.
    template <class Range, class Out>
    BYPARTS_FLATTEN void apply(const Range& u, Out&& out, ShapeView shape, std::size_t axis,
                               const Real& alpha = Real(1), const Real& beta = Real(0)) const {
        detail::apply_along<Real, false>(band_->banded, &band_->corners, kernel_, u, out, shape, axis,
                                         alpha * scale_, beta);
    }

    /// The same on one whole line.
    template <class Range, class Out>
    void apply(const Range& u, Out&& out, const Real& alpha = Real(1), const Real& beta = Real(0)) const {
        apply(u, out, {Block(std::size(u))}, 0, alpha, beta);
    }

    template <class Range>
    [[nodiscard]] std::vector<detail::operand_t<Range>> operator()(const Range& u, ShapeView shape,
                                                                   std::size_t axis) const {
        const detail::Slabs slabs(shape, axis);
        detail::require_size(detail::size_of(u, slabs.elements), slabs.elements, "the array");
        std::vector<detail::operand_t<Range>> result(slabs.outer * result_block(shape[axis]).size *
                                                     slabs.inner);
        apply(u, result, shape, axis);
        return result;
    }

    template <class Range>
    [[nodiscard]] std::vector<sample_t<Range>> operator()(const Range& u) const {
        return (*this)(u, {Block(std::size(u))}, 0);
    }

    [[nodiscard]] Operator transposed() const { return {detail::transposed(*band_), h_, for_transpose_}; }

    /// The operator is proportional to 1 / h to this power.
    [[nodiscard]] int power() const { return band_->data.power; }

    /// The block with the halo that this operator reads.
    [[nodiscard]] Block with_halo(const Block& block) const { return band_->banded.with_halo(block); }

    /// The nodes of the result. They are the block's own, unless the operator leads to another grid.
    [[nodiscard]] Block result_block(const Block& block) const {
        band_->banded.require_columns(block);
        return band_->banded.rows_of(block);
    }

    /// Calls visit(row, column, value) for the terms of the matrix on a line. Terms at one place add up.
    template <class Visit>
    void for_each_entry(std::size_t columns, const Visit& visit) const {
        const detail::Banded<Real>& a = band_->banded;
        for (std::size_t row = 0, rows = result_block(columns).size; row < rows; ++row) {
            a.for_each_entry(row, columns, [&](std::size_t column, const Real& c) {
                visit(row, static_cast<std::size_t>(detail::place_of(column, columns, a.periodic)),
                      Real(scale_ * c));
            });
        }
    }

  private:
    std::shared_ptr<const detail::Band<Real>> band_;
    Real scale_;
    Real h_;
    detail::Kernel<Real> kernel_;
    detail::Kernel<Real> for_transpose_;
};

/// D, D_plus, D2, D3, D4 or the undivided dissipation A; or from the second grid to the nodes, D or I_f2c.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Operator<Real> operator_of(const Table& table, const Spacing& h, Ends ends = Ends::closed) {
    return {detail::main_band(scheme<Real>(table), ends == Ends::periodic), Real(h),
            detail::kernel_of<Real, Table, true>, detail::kernel_of<Real, Table, false>};
}

/// D_minus, D_dual or I_c2f; or the first derivative with which a second one is compatible.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Operator<Real> partner_of(const Table& table, const Spacing& h, Ends ends = Ends::closed) {
    const Scheme<Real>& s = scheme<Real>(table);
    const bool same_pattern = !s.minus_rows.empty() || s.sort == Sort::staggered;
    return {detail::partner_band(s, ends == Ends::periodic), Real(h),
            same_pattern ? detail::kernel_of<Real, Table, false> : detail::sweep_any<Real>};
}

/// H.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Operator<Real> norm_of(const Table& table, const Spacing& h) {
    return {detail::norm_band(scheme<Real>(table), false), Real(h),
            detail::sweep<detail::Pattern<1, 0>, Real>};
}

template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Operator<Real> inverse_norm_of(const Table& table, const Spacing& h) {
    return {detail::norm_band(scheme<Real>(table), true), Real(h),
            detail::sweep<detail::Pattern<1, 0>, Real>};
}

}  // namespace byparts
