#pragma once

#include "byparts/core/fields.hpp"
#include "byparts/core/linear_system.hpp"
#include "byparts/generator/design/affine.hpp"

namespace byparts::exact {

/// One attempt at a table.
struct Brief {
    int order = 0;
    int boundary_order = 0;
    int width = 0;
    RationalVector nodes;
    RationalVector norm;           ///< A diagonal that is shared. Without one it is to be found.
    const Table* first = nullptr;  ///< The derivative to be compatible with, in product form.
    bool cell_centres = false;
    bool contractive = false;
    int blocks = 0;  ///< How many M_k differ from the interior one.

    [[nodiscard]] RationalVector first_nodes(int count) const {
        return Coefficients<Rational>{.nodes = nodes}.first_nodes(count);
    }
    [[nodiscard]] int last_listed_node() const { return std::max(length(nodes) - 1, 0); }
};

/// Of some points, `count` on which interpolation is well conditioned: each is the furthest from those before
/// it.
std::vector<bool> spread_points(const RationalVector& points, int count);

/// A table in product form with unknown entries, and the linear conditions on them.
class Blueprint {
  public:
    /// It starts with the nodes and the norm.
    Blueprint(Kind kind, const Brief& brief, const RationalVector& interior);

    /// Unknowns of low rank are solved for, and the others become parameters.
    Affine unknown(const Place& place, int rank);

    /// A diagonal norm on either grid.
    std::vector<Affine> unknown_norm(Field field, int size);

    /// A stencil at the boundary that gives a derivative exactly up to `degree`.
    std::vector<Affine> unknown_stencil(Field field, int size, int derivative, int degree);

    /// The rows of a field: unknown in a corner, and the stencil beside it. With `mirror`, entry (i, j) above
    /// the diagonal is that times entry (j, i). `degrees` is how many conditions a row will meet.
    void unknown_corner(Field field, int rows, int columns, int degrees, int mirror = 0);

    /// Its first rows have the boundary order, and the others the order.
    void require_accuracy(Field field, int derivative);
    void require(const Affine& zero) { equations_.push_back({zero.terms, -zero.constant}); }

    /// The values of all unknowns. Empty if the conditions and pins contradict each other.
    [[nodiscard]] std::optional<AffineFamily> solve(const std::vector<Pin>& pins) const;

    [[nodiscard]] const Place& place_of(int unknown) const { return unknowns_[unknown].second; }
    [[nodiscard]] Table exact_table(const RationalVector& values) const;
    [[nodiscard]] TableFields<double> fields(const std::vector<double>& values) const;
    [[nodiscard]] int boundary_order() const { return boundary_order_; }

    Coefficients<Affine> table;

  private:
    [[nodiscard]] RationalVector points(Side side, int count) const;

    int order_;
    int boundary_order_;
    std::vector<std::pair<int, Place>> unknowns_;
    std::vector<Equation> equations_;
};

std::vector<Affine> constants(const RationalVector& values);

}  // namespace byparts::exact
