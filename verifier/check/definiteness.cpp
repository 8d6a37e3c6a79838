#include "byparts/verifier/check/definiteness.hpp"

#include "byparts/core/bound.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

bool is_semidefinite(RationalMatrix a) { return !violating_direction(std::move(a), /*strict=*/false); }

/// Square, symmetric, and the same from both ends.
bool is_mirrored(const RationalMatrix& block) {
    RationalMatrix turned(block.rbegin(), block.rend());
    for (RationalVector& row : turned) std::reverse(row.begin(), row.end());
    return block == transposed(block) && block == turned;
}

HalfLine<Rational> sum_of_copies(const Splitting& splitting, const HalfLine<Rational>::GridPointer& grid) {
    const int size = length(splitting.block);
    return {grid, grid, splitting.first_shift + size, [&](int i) {
                RowBand<Rational> row;
                for (int shift = std::max(splitting.first_shift, i + 1 - size); shift <= i; ++shift) {
                    for (int j = 0; j < size; ++j) row[shift + j] += splitting.block[i - shift][j];
                }
                return row;
            }};
}

}  // namespace

std::optional<Failure> check_definite(const HalfLine<Rational>& norm) {
    Failure failure{"positive definite norm", "norm"};
    for (int i = 0; i < norm.corner(); ++i) {
        if (norm(i, i) > 0) continue;
        failure.row = i;
        failure.residual = norm(i, i);
        return failure;
    }
    if (norm.values(0).size() == 1) return std::nullopt;
    const RationalMatrix corner = norm.rows(norm.corner());
    const auto direction = violating_direction(corner, /*strict=*/true);
    if (!direction) return std::nullopt;
    failure.row = reach(*direction) - 1;
    failure.detail = "the pivot of LDL^T is not positive";
    failure.residual = dot(*direction, product({*direction}, corner).front());
    return failure;
}

bool is_semidefinite_block(const HalfLine<Rational>& a) { return is_semidefinite(a.rows(a.corner())); }

std::optional<int> splitting_depth(const HalfLine<Rational>& a, const Splitting& splitting) {
    if (a.period() != 1 || splitting.first_shift < 0 || !is_mirrored(splitting.block) ||
        !is_semidefinite(splitting.block))
        return std::nullopt;
    const HalfLine<Rational> rest = a - sum_of_copies(splitting, a.to());
    const int size = least_corner(rest);
    if (reach(rest.values(rest.corner())) > 0 || !is_semidefinite(rest.rows(size))) return std::nullopt;
    return std::max(size, splitting.first_shift + length(splitting.block) - 1);
}

// If a grid holds the depths of both ends, then the matrix on it is their two rests and the copies of the
// block between them. Smaller grids are factorised one by one, as long as the two corners do not meet.
int semidefinite_from(const HalfLine<Rational>& left, const HalfLine<Rational>& right, int depths,
                      int smallest) {
    const int left_corner = least_corner(left);
    const int right_corner = least_corner(right);
    smallest = std::max(smallest, left_corner + right_corner);
    int least = std::max(smallest, depths);
    const auto holds_on = [&](int n) {
        return is_semidefinite(on_grid(left, right, 1, n, (n + 1 + left_corner - right_corner) / 2));
    };
    while (least > smallest && holds_on(least - 1)) --least;
    return least;
}

RationalMatrix bound_matrix(const Table& table) {
    RationalMatrix a;
    const int size = for_each_bound_term(TableFields<Rational>(table), *table.norm_bound,
                                         [&](int i, int j, const Rational& factor, const Rational& entry) {
                                             a.resize(std::max(length(a), i + 1));
                                             a[i].resize(std::max(length(a[i]), j + 1));
                                             a[i][j] = factor * entry;
                                         });
    for (RationalVector& row : a) row.resize(size);
    return a;
}

bool dominates_square(const RationalMatrix& a, const RationalMatrix& lower) {
    RationalMatrix columns = transposed(lower);
    for (RationalVector& column : columns) column.resize(reach(column));
    for (int i = 0; i < length(a); ++i) {
        RationalVector rest = a[i];
        for (const RationalVector& column : columns) add_multiple(rest, -at(column, i), column);
        Rational margin = rest[i];
        for (int j = 0; j < length(rest); ++j) {
            if (j != i && rest[j] != 0) margin -= abs(rest[j]);
        }
        if (margin < 0) return false;
    }
    return true;
}

}  // namespace byparts::exact
