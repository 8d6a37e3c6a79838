#include "byparts/generator/emit/assembled.hpp"

#include <functional>

#include "byparts/core/bound.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/names.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

using End = TableFields<Rational>;

/// A matrix from its two ends, or else the points of a grid.
struct Part {
    std::string name;
    Side side;
    std::function<Bounded<Rational>(const End&, const End&)> matrix;
};

std::vector<Part> parts_of(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    std::vector<Part> parts;
    if (kind.has(Field::blocks)) {
        const auto d2 = [](const End& end) {
            return Rational(-1) * (end.inverse_norm() *
                                   (stiffness_of(end) + end.first_row(end.list(Field::boundary_derivative))));
        };
        parts.push_back({"D2", Side::nodes, [=](const End& left, const End& right) {
                             return Bounded<Rational>{d2(left), d2(right)};
                         }});
    }
    for (const bool product : {false, true}) {
        for (const FieldDescription& field : row_fields(in_form(table, Form::derivative))) {
            const bool compatible = field.field == Field::compatible_rows;
            if (product && (compatible || !kind.has_product_form())) continue;
            const auto of = [=](const End& end, Field which) {
                return product ? end.product(which) : end.divided(which);
            };
            parts.push_back({std::string((product ? field.product_names : field.names).file), field.to,
                             [=, &kind](const End& left, const End& right) {
                                 return Bounded<Rational>{
                                     of(left, field.field), of(right, kind.mirror_of(field.field)),
                                     compatible ? -1 : kind.parity(), field.to, field.from};
                             }});
        }
    }
    for (const Side side : {Side::nodes, Side::dual}) {
        if (side == Side::dual && kind.dual == DualGrid::none) continue;
        const std::string suffix = side == Side::nodes             ? ""
                                   : kind.dual == DualGrid::halved ? "_fine"
                                                                   : "_dual";
        const Rational spacing = fraction(1, suffix == "_fine" ? 2 : 1);
        parts.push_back({"H" + suffix, side, [=](const End& left, const End& right) {
                             return Bounded<Rational>{spacing * left.norm(side), spacing * right.norm(side),
                                                      1, side, side};
                         }});
        parts.push_back({"x" + suffix, side});
    }
    return parts;
}

std::string points_text(const HalfGrid<Rational>& left, const HalfGrid<Rational>& right, int count) {
    const Rational span = left.point(count / 2) + right.point((count - 1) / 2);
    std::string text = fmt::format("%%MatrixMarket matrix array real general\n{} 1\n", count);
    for (int i = 0; i < count; ++i)
        text += double_literal(2 * i < count ? left.point(i) : span - right.point(count - 1 - i)) + "\n";
    return text;
}

}  // namespace

std::vector<std::string> matrix_names(const Table& table) {
    std::vector<std::string> names;
    for (const Part& part : parts_of(table)) names.push_back(part.name);
    return names;
}

std::string matrix_market(const Table& table, const std::string& name, int nodes) {
    validate(table);
    const std::vector<std::string> names = matrix_names(table);
    const Part part = parts_of(table)[parse_name<std::size_t>(
        name, std::vector<std::string_view>(names.begin(), names.end()), "matrix")];
    Table near = table;
    near.right.clear();
    Table far = table.right.empty() ? near : table.right.front();
    far.order = table.order;
    const End left(near);
    const End right(far);
    if (left.kind().dual != DualGrid::none && left.shift() != right.shift())
        fail("the second grids of the two ends are of different sorts");
    const int least = std::max(minimum_nodes(near), minimum_nodes(far));
    if (nodes < least) fail("this table needs at least {} nodes, not {}", least, nodes);
    if (nodes > limits::assembled_nodes)
        fail("{} nodes are past the limit of {}", nodes, limits::assembled_nodes);
    const int rows = point_count(left, part.side, nodes);
    if (!part.matrix) return points_text(*left.grid(part.side), *right.grid(part.side), rows);
    const Bounded<Rational> a = part.matrix(left, right);
    const int columns = point_count(left, a.from, nodes);
    std::string entries;
    int count = 0;
    for_each_on_grid(a, rows, columns, [&](int i, int j, int sign, const Rational& entry) {
        if (entry == 0) return;
        entries += fmt::format("{} {} {}\n", i + 1, j + 1, double_literal(sign * entry));
        ++count;
    });
    return fmt::format(
        "%%MatrixMarket matrix coordinate real general\n% {} on {} nodes, for spacing 1\n{} {} {}\n{}", name,
        nodes, rows, columns, count, entries);
}

}  // namespace byparts::exact
