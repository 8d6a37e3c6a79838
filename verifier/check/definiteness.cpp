#include "byparts/verifier/check/definiteness.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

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

// If each half of a grid holds the rest and all of the first block but its last row, then the matrix on that
// grid is the rest, its mirror image, and the copies of the block between them. Smaller grids are factorised
// one by one.
std::optional<int> semidefinite_from(const HalfLine<Rational>& a, const Splitting& splitting, int smallest) {
    if (a.period() != 1 || splitting.first_shift < 0 || !is_mirrored(splitting.block) ||
        !is_semidefinite(splitting.block))
        return std::nullopt;
    const HalfLine<Rational> rest = a - sum_of_copies(splitting, a.to());
    const int size = least_corner(rest);
    if (reach(rest.values(rest.corner())) > 0 || !is_semidefinite(rest.rows(size))) return std::nullopt;
    int least = std::max(smallest, 2 * std::max(size, splitting.first_shift + length(splitting.block) - 1));
    while (least > smallest && is_semidefinite(on_grid(a, a, 1, least - 1))) --least;
    return least;
}

RationalMatrix bound_matrix(const Table& table) {
    const auto& [bound, n] = *table.norm_bound;
    const RationalMatrix norm = assemble_norm(table, n);
    const RationalMatrix q = assemble_product(table, n);
    RationalMatrix a = zero_matrix(2 * n, 2 * n);
    for (std::size_t i = 0; i < q.size(); ++i) {
        for (std::size_t j = 0; j < q.size(); ++j) {
            a[2 * i][2 * j] = a[2 * i + 1][2 * j + 1] = bound * norm[i][j];
            a[2 * i][2 * j + 1] = a[2 * j + 1][2 * i] = q[i][j];
        }
    }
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
