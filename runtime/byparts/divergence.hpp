// Public. The discrete divergence theorem on a curvilinear grid. By summation by parts the volume sum and the
// boundary sum agree to round-off, and both have the operator's order. Shapes are as in curvilinear.hpp.
// Blocks need their halos filled at the corners too.
#pragma once

#include <tuple>

#include "byparts/detail/box.hpp"

namespace byparts {
namespace detail {

template <class T, std::size_t N>
class VectorField {
  public:
    using Real = real_t<T>;
    using Node = typename Box<Real, N>::Node;

    template <class Components, class Coordinates>
    VectorField(const Scheme<Real>& s, const Shape& shape, const Components& components,
                const Coordinates& coordinates)
        : box_(s, shape) {
        std::apply(
            [&](const auto&... array) {
                (components_.emplace_back(array, box_.elements(), "a component", shape.back().stored()), ...);
            },
            components);
        std::apply(
            [&](const auto&... array) {
                (coordinates_.emplace_back(array, box_.elements(), "a coordinate", shape.back().stored()),
                 ...);
            },
            coordinates);
    }

    /// The sum over the nodes of the weights times D applied to each flux along its own axis.
    [[nodiscard]] T volume_sum() const {
        std::vector<Summand<T, Real>> scratch;
        std::vector<T> fluxes;
        std::vector<T> slopes;
        return sum_over_lines([&](std::size_t axis, Node node) {
            const Block line = box_.derivative().with_halo(box_.block(axis));
            fluxes.clear();
            for (node[axis] = line.offset - line.before; fluxes.size() < line.stored(); ++node[axis])
                fluxes.push_back(flux(axis, node));
            slopes.resize(line.size);
            box_.derivative().apply(line.offset, line.end(), line, fluxes.data(), slopes.data(), scratch);
            return sum_terms<T>(0, line.size, [&](std::size_t i) {
                return T(box_.scheme().weight(line.offset + i, line.total) * slopes[i]);
            });
        });
    }

    /// The sum over the faces of the weights times the outward flux.
    [[nodiscard]] T boundary_sum() const {
        return sum_over_lines([&](std::size_t axis, Node node) {
            const Block& line = box_.block(axis);
            T outflow(0);
            if (node[axis] = 0; line.size > 0 && line.offset == 0) outflow = outflow - flux(axis, node);
            if (node[axis] = line.total - 1; line.size > 0 && line.end() == line.total)
                outflow = outflow + flux(axis, node);
            return outflow;
        });
    }

  private:
    /// Adds up term(axis, node) over the lines along each axis, with the weights of the other axes.
    template <class Term>
    [[nodiscard]] T sum_over_lines(const Term& term) const {
        CompensatedSum<T> total;
        for (std::size_t axis = 0; axis < N; ++axis) {
            std::size_t lines = 1;
            for (std::size_t k = 1; k < N; ++k) lines *= box_.block((axis + k) % N).size;
            for (std::size_t line = 0; line < lines; ++line) {
                Node node{};
                Real weight(1);
                for (std::size_t other = N, rest = line; other-- > 0;) {
                    if (other == axis) continue;
                    const Block& block = box_.block(other);
                    node[other] = block.offset + rest % block.size;
                    rest /= block.size;
                    weight = weight * box_.scheme().weight(node[other], block.total);
                }
                total.add(weight * term(axis, node));
            }
        }
        return total.value();
    }

    /// The derivative of the position along an axis.
    [[nodiscard]] std::array<Real, N> tangent(std::size_t axis, Node node) const {
        std::array<Real, N> result;
        result.fill(Real(0));
        box_.derivative().for_each_entry(
            node[axis], box_.block(axis).total, [&](std::size_t column, const Real& coefficient) {
                node[axis] = column;
                for (std::size_t c = 0; c < N; ++c)
                    result[c] = result[c] + coefficient * coordinates_[c].data()[box_.position(node)];
            });
        return result;
    }

    /// The field times the normal of a grid surface, whose length is the surface element.
    [[nodiscard]] T flux(std::size_t axis, const Node& node) const {
        const auto component = [&, position = box_.position(node)](std::size_t c) {
            return components_[c].data()[position];
        };
        const std::array<Real, N> a = tangent((axis + 1) % N, node);
        if constexpr (N == 2) {
            const T across = a[1] * component(0) - a[0] * component(1);
            return axis == 0 ? across : T(-across);
        } else {
            const std::array<Real, N> b = tangent((axis + 2) % N, node);
            T total(0);
            for (std::size_t c = 0; c < N; ++c)
                total = total + Real(a[(c + 1) % N] * b[(c + 2) % N] - a[(c + 2) % N] * b[(c + 1) % N]) *
                                    component(c);
            return total;
        }
    }

    Box<Real, N> box_;
    std::vector<Contiguous<T>> components_;
    std::vector<Contiguous<Real>> coordinates_;
};

}  // namespace detail

/// The integral of the divergence of (f, g) over the grid, as a sum over its nodes.
template <class Table, class F, class G, class X, class Y>
sample_t<F> integrate_divergence(const Table& table, const Shape& shape, const F& f, const G& g, const X& x,
                                 const Y& y) {
    return detail::VectorField<sample_t<F>, 2>(scheme<spacing_t<F>>(table), shape, std::tie(f, g),
                                               std::tie(x, y))
        .volume_sum();
}

template <class Table, class F, class G, class H, class X, class Y, class Z>
sample_t<F> integrate_divergence(const Table& table, const Shape& shape, const F& f, const G& g, const H& h,
                                 const X& x, const Y& y, const Z& z) {
    return detail::VectorField<sample_t<F>, 3>(scheme<spacing_t<F>>(table), shape, std::tie(f, g, h),
                                               std::tie(x, y, z))
        .volume_sum();
}

/// The same as the flux out of the grid, which reads the field on the boundary alone.
template <class Table, class F, class G, class X, class Y>
sample_t<F> boundary_flux(const Table& table, const Shape& shape, const F& f, const G& g, const X& x,
                          const Y& y) {
    return detail::VectorField<sample_t<F>, 2>(scheme<spacing_t<F>>(table), shape, std::tie(f, g),
                                               std::tie(x, y))
        .boundary_sum();
}

template <class Table, class F, class G, class H, class X, class Y, class Z>
sample_t<F> boundary_flux(const Table& table, const Shape& shape, const F& f, const G& g, const H& h,
                          const X& x, const Y& y, const Z& z) {
    return detail::VectorField<sample_t<F>, 3>(scheme<spacing_t<F>>(table), shape, std::tie(f, g, h),
                                               std::tie(x, y, z))
        .boundary_sum();
}

}  // namespace byparts
