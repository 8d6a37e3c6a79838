// Public. What a penalty term at a boundary needs, and the time step.
#pragma once

#include "byparts/linear.hpp"

namespace byparts {

enum class End { left, right };

/// A stencil e at one end of an axis: it reads e^T u, and adds multiples of H^-1 e. A face has one value for
/// each line along the axis. A block must hold all of the stencil or none; with none, it reads 0 and adds
/// nothing.
template <class Real = double>
class Trace {
  public:
    /// The stencil is written for a left end.
    Trace(const Scheme<Real>& s, std::vector<Real> stencil, End end, const Real& h, int derivative)
        : stencil_(std::move(stencil)),
          end_(end),
          least_nodes_(std::max(s.least_samples(), stencil_.size())) {
        const Real scale =
            detail::derivative_scale(h, derivative) * Real(end == End::right && derivative == 1 ? -1 : 1);
        for (Real& c : stencil_) c = scale * c;
        std::vector<Real> line = stencil_;
        line.resize(2 * least_nodes_, Real(0));
        lifted_ = inverse_norm_of(s, h)(line);
        while (lifted_.size() > 1 && lifted_.back() == Real(0)) lifted_.pop_back();
    }

    /// face = alpha e^T u + beta face.
    template <class Range, class Face>
    void read(const Range& u, Face&& face, ShapeView shape, std::size_t axis, const Real& alpha = Real(1),
              const Real& beta = Real(0)) const {
        using T = detail::operand_t<Range>;
        const detail::Slabs slabs(shape, axis);
        const Block& block = shape[axis];
        const std::size_t terms = holds(block, stencil_.size(), true) ? stencil_.size() : 0;
        const detail::Input<T> input(u, slabs.elements, "the array", shape.back().stored());
        const View<T> result = detail::output<T>(face, slabs.outer * slabs.inner, face_line(shape, axis));
        detail::require_apart<T>(input.view, result);
        for (std::size_t k = 0; k < result.size(); ++k) {
            T total(0);
            for (std::size_t j = 0; j < terms; ++j)
                total = total + stencil_[j] * input.view[index(k, j, slabs, block)];
            result[k] = beta == Real(0) ? T(alpha * total) : T(alpha * total + beta * result[k]);
        }
    }

    /// e^T u on one whole line.
    template <class Range>
    [[nodiscard]] sample_t<Range> operator()(const Range& u) const {
        sample_t<Range> value(0);
        read(u, &value, {Block(std::size(u))}, 0);
        return value;
    }

    /// out += alpha H^-1 e face. `out` may have the halo of the axis, or lack it.
    template <class Face, class Out>
    void lift(const Face& face, Out&& out, ShapeView shape, std::size_t axis,
              const Real& alpha = Real(1)) const {
        using T = detail::operand_t<Face>;
        const detail::Slabs slabs(shape, axis);
        const Block& block = shape[axis];
        const std::size_t terms = holds(block, lifted_.size(), false) ? lifted_.size() : 0;
        const detail::Input<T> input(face, slabs.outer * slabs.inner, "the face", face_line(shape, axis));
        Block rows(block.offset, block.size, block.total);
        const View<T> result = detail::result_for<T>(out, shape, axis, slabs, block, rows);
        detail::require_apart<T>(input.view, result);
        for (std::size_t k = 0; k < input.view.size(); ++k) {
            for (std::size_t j = 0; j < terms; ++j) {
                T& entry = result[index(k, j, slabs, rows)];
                entry = entry + Real(alpha * lifted_[j]) * input.view[k];
            }
        }
    }

    /// out += H^-1 e value on one whole line.
    template <class Out>
    void lift(const detail::operand_t<Out>& value, Out&& out) const {
        const detail::operand_t<Out> face = value;
        lift(&face, out, {Block(std::size(out))}, 0);
    }

  private:
    static std::size_t face_line(ShapeView shape, std::size_t axis) {
        return axis + 1 < shape.size() ? shape.back().stored() : axis > 0 ? shape[axis - 1].stored() : 1;
    }

    [[nodiscard]] bool holds(const Block& block, std::size_t size, bool in_halo) const {
        detail::require_nodes(block, least_nodes_);
        const bool left = end_ == End::left;
        const std::size_t depth = left ? block.offset : block.total - block.end();
        if (block.size == 0 || depth >= (in_halo ? 1 : size)) return false;
        if (depth > 0 || block.size + (!in_halo ? 0 : left ? block.after : block.before) < size)
            detail::refuse("the block at a boundary must hold all ", size, " nodes of its stencil");
        return true;
    }

    /// Of the node at a depth, on line k.
    [[nodiscard]] std::size_t index(std::size_t k, std::size_t depth, const detail::Slabs& slabs,
                                    const Block& block) const {
        const std::size_t position = block.position(end_ == End::left ? depth : block.total - 1 - depth);
        return (k / slabs.inner * block.stored() + position) * slabs.inner + k % slabs.inner;
    }

    std::vector<Real> stencil_;
    std::vector<Real> lifted_;
    End end_;
    std::size_t least_nodes_;
};

/// u at an end. It takes `second_grid(table)` too.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Trace<Real> boundary_value(const Table& table, End end, const Spacing& h) {
    const Scheme<Real>& s = scheme<Real>(table);
    if (s.boundary_value.empty() && !(s.node(0) == Real(0)))
        detail::refuse("this table has no node on the boundary");
    return {s, s.boundary_value.empty() ? std::vector<Real>{Real(1)} : s.boundary_value, end, Real(h), 0};
}

/// du/dx at an end, in the direction of x at both: the table's own stencil, or the first row of its D.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Trace<Real> boundary_derivative(const Table& table, End end, const Spacing& h) {
    const Scheme<Real>& s = scheme<Real>(table);
    if (!s.boundary_derivative.empty()) return {s, s.boundary_derivative, end, Real(h), 1};
    if (s.derivative != 1) detail::refuse("this table has no derivative at the boundary");
    return {s, (end == End::right && !s.minus_rows.empty() ? s.minus_rows : s.rows).front(), end, Real(h), 1};
}

/// The proved a with u^T M u >= a h (du/dx)^2 at an end, for b = 1. A Dirichlet condition needs a penalty of
/// 1 / (a h).
template <class Real = double, class Table>
Real borrowing(const Table& table) {
    if (scheme<Real>(table).borrowing == Real(0)) detail::refuse("this table claims no borrowing constant");
    return scheme<Real>(table).borrowing;
}

/// For spacing 1. It is measured in floating point, and rounded up.
template <class Real = double, class Table>
Real operator_norm(const Table& table) {
    if (scheme<Real>(table).operator_norm == Real(0))
        detail::refuse(
            "this table has no operator norm; if it is a first or second derivative, emit its header again");
    return scheme<Real>(table).operator_norm;
}

/// A step at which the classical Runge-Kutta method is stable for waves of this speed, with the usual penalty
/// at an inflow or a flux given at the ends. In several dimensions, add up the reciprocals over the axes.
template <class Table, class Spacing, class Real = detail::floating_t<Spacing>>
Real time_step(const Table& table, const Spacing& h, const real_t<Real>& speed = Real(1)) {
    using std::abs;
    using std::sqrt;
    const Scheme<Real>& s = scheme<Real>(table);
    const Real norm = operator_norm<Real>(table);
    const Real rate = s.derivative == 2 || s.sort == Sort::variable ? Real(sqrt(norm)) : norm;
    // The method's region holds the left half disc of radius 2.6.
    const Real step = Real(5) / Real(2) * abs(Real(h)) / (rate * abs(speed));
    if (!detail::is_finite(step) || step == Real(0))
        detail::refuse("the spacing and the speed must be finite, and not 0");
    return step;
}

}  // namespace byparts
