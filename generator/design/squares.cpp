#include "byparts/generator/design/squares.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/orthogonal_basis.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/generator/design/stencils.hpp"

namespace byparts::exact {
namespace {

struct Square {
    Rational weight;
    RationalVector vector;
};

void add_square(RationalMatrix& sum, const Rational& weight, const RationalVector& v) {
    sum.resize(std::max(length(sum), reach(v)));
    for (int i = 0; i < reach(v); ++i) {
        if (v[i] != 0) add_multiple(sum[i], weight * v[i], v);
    }
}

/// The mean square of the s + 1 derivatives of order s at the centre. With these weights their mean is the
/// central stencil, and the sum over all nodes is the narrow second derivative.
RationalMatrix interior_block(int order) {
    const int s = order / 2;
    const auto binomial = [](int n, int k) {
        return fraction(factorial(n), factorial(k) * factorial(n - k));
    };
    RationalMatrix block = zero_matrix(order + 1, order + 1);
    for (int first = 0; first <= s; ++first) {
        RationalVector slope = lagrange_weights(unit_points(first - s, s + 1), 1);
        slope.insert(slope.begin(), first, 0);
        add_square(block, power(binomial(s, first), 2) / binomial(order, s), slope);
    }
    return block;
}

/// G with T^T G T = a, for rows T that each start one column later.
RationalMatrix in_differences(RationalMatrix a, const RationalMatrix& differences) {
    const int size = length(differences);
    for (int side = 0; side < 2; ++side) {
        a.resize(size);
        for (int j = 0; j < size; ++j) {
            for (Rational& value : a[j]) value /= differences[j][j];
            for (int i = j + 1; i < std::min(size, length(differences[j])); ++i)
                add_multiple(a[i], -differences[j][i], a[j]);
        }
        a = transposed(a);
    }
    return a;
}

/// Takes squares with short entries out of a definite matrix, and leaves a small part that is still definite.
std::optional<std::vector<Square>> take_squares(RationalMatrix& a) {
    std::vector<Square> exact;
    RationalMatrix work = a;
    for (int k = 0; k < length(work); ++k) {
        if (at(work[k], k) <= 0) return std::nullopt;
        Square& square = exact.emplace_back(Square{work[k][k]});
        add_multiple(square.vector, 1 / square.weight, work[k]);
        add_square(work, -square.weight, square.vector);
    }
    for (int places = 2; places < 60; ++places) {
        std::vector<Square> rounded = exact;
        RationalMatrix rest = a;
        for (auto& [weight, vector] : rounded) {
            weight = round_to_places(weight * fraction(99, 100), 3 - decimal_exponent(weight));
            for (Rational& value : vector) value = round_to_places(value, places);
            add_square(rest, -weight, vector);
        }
        if (violating_direction(rest, /*strict=*/false)) continue;
        a = std::move(rest);
        return rounded;
    }
    return std::nullopt;
}

/// Where each square is to stand. The error for b = x - x_i and u of this degree is linear in their
/// positions, so those move from the squares' own centres to lower it. `errors` are those of H D2(b) without
/// the squares.
DoubleVector positions_of(const std::vector<Square>& squares, DoubleVector errors, const Table& table,
                          int degree) {
    constexpr double stiffness = 0.05;
    const RationalVector nodes = table.first_nodes(length(errors));
    const DoubleVector x = to_doubles(nodes);
    const double last = x[table.blocks.size() - 1];
    DoubleVector centres;
    DoubleMatrix slopes;
    for (const auto& [weight, v] : squares) {
        Rational on_power;
        Rational moment;
        for (int j = 0; j < length(v); ++j) {
            on_power += v[j] * power(nodes[j], degree);
            moment += v[j] * v[j] * nodes[j];
        }
        centres.push_back(std::min(to_double(moment / dot(v, v)), last));
        DoubleVector& slope = slopes.emplace_back();
        for (int i = 0; i < length(x); ++i) {
            slope.push_back(to_double(weight * on_power * at(v, i)));
            errors[i] += (centres.back() - x[i]) * slope.back();
        }
    }
    DoubleVector positions = centres;
    for (int sweep = 0; sweep < 300; ++sweep) {
        for (int j = 0; j < length(squares); ++j) {
            double pull = 0;
            double size = 0;
            for (int i = 0; i < length(x); ++i) {
                const double inverse = 1 / to_double(table.norm_entry(i, i));
                pull += slopes[j][i] * errors[i] * inverse;
                size += slopes[j][i] * slopes[j][i] * inverse;
            }
            const double best =
                size > 0
                    ? positions[j] - (pull / size + stiffness * (positions[j] - centres[j])) / (1 + stiffness)
                    : centres[j];
            const double step = std::clamp(best, 0.0, last) - positions[j];
            positions[j] += step;
            for (int i = 0; i < length(x); ++i) errors[i] += step * slopes[j][i];
        }
    }
    return positions;
}

}  // namespace

RationalMatrix later_blocks(int order, int first) {
    const int s = order / 2;
    const RationalMatrix block = interior_block(order);
    RationalMatrix sum = zero_matrix(first + s, first + s);
    for (int k = first; k < first + order; ++k) {
        for (int i = std::max(k - s, 0); i < first + s; ++i) {
            for (int j = std::max(k - s, 0); j < first + s; ++j) sum[i][j] += block[s + i - k][s + j - k];
        }
    }
    return sum;
}

std::optional<Table> as_squares(const Table& constant, int blocks) {
    const int order = *constant.order;
    const int degree = *constant.boundary_order + 1;
    const int size = blocks + order / 2;
    const TableFields<Rational> fields(constant);
    const RationalVector nodes = constant.first_nodes(size + order);
    const RationalMatrix first = fields.divided(Field::compatible_rows).rows(blocks);
    const RationalMatrix later = later_blocks(order, blocks);
    RationalMatrix rest = stiffness_of(fields).rows(size);
    std::vector<RationalMatrix> squares_at(blocks, RationalMatrix(1));
    for (int i = 0; i < size; ++i) {
        rest[i].resize(size);
        add_multiple(rest[i], -1, later[i]);
    }
    for (int k = 0; k < blocks; ++k) {
        add_square(squares_at[k], constant.norm_entry(k, k), first[k]);
        add_square(rest, -constant.norm_entry(k, k), first[k]);
    }
    const RationalMatrix differences = difference_rows(constant.first_nodes(size), degree);
    RationalMatrix remainder = in_differences(rest, differences);
    auto squares = take_squares(remainder);
    if (!squares) return std::nullopt;
    for (Square& square : *squares) square.vector = product({square.vector}, differences).front();
    const RationalMatrix small = product(transposed(differences), product(remainder, differences));
    squares_at[blocks / 2].resize(size);
    for (int i = 0; i < length(small); ++i) add_multiple(squares_at[blocks / 2][i], 1, small[i]);

    Table table = constant;
    table.kind = Kind::variable_second_derivative;
    table.rows.clear();
    table.interior.clear();
    table.interior_block = interior_block(order);
    const auto pack = [&] {
        table.blocks.clear();
        for (RationalMatrix& block : squares_at) {
            for (RationalVector& row : block) row.resize(reach(row));
            table.blocks.push_back(packed_block(block));
        }
    };
    pack();
    const HalfLine<Rational> linear = Blocks<Rational>(TableFields<Rational>(table)).weighted(1);
    DoubleVector errors;
    for (int i = 0; i < size; ++i) {
        Rational error;
        for (int j = linear.first(i); j < linear.end(i); ++j)
            error += linear(i, j) * power(nodes[j] - nodes[i], degree);
        errors.push_back(to_double(error));
    }
    const DoubleVector positions = positions_of(*squares, errors, table, degree);
    for (int j = 0; j < length(positions); ++j) {
        int k = 0;
        while (k + 2 < blocks && to_double(nodes[k + 1]) <= positions[j]) ++k;
        const double beyond = (positions[j] - to_double(nodes[k])) / to_double(nodes[k + 1] - nodes[k]);
        const Rational share = fraction(std::lround(10 * beyond), 10);
        const auto& [weight, vector] = (*squares)[j];
        if (share != 1) add_square(squares_at[k], (1 - share) * weight, vector);
        if (share != 0) add_square(squares_at[k + 1], share * weight, vector);
    }
    pack();
    return table;
}

}  // namespace byparts::exact
