#include "byparts/verifier/check/definiteness.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

bool semidefinite(RationalMatrix a) { return !violating_direction(std::move(a), /*strict=*/false); }

bool semidefinite_on_grid(const Table& table, int n) {
    const RationalMatrix rows = energy_rows(table, n - n / 2);
    RationalMatrix a = zero_matrix(n, n);
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < n; ++j) a[i][j] = a[n - 1 - i][n - 1 - j] = at(rows[i], j);
    }
    return semidefinite(std::move(a));
}

/// The shifted copies of the block add up to the interior rows, each is semidefinite, and both ends see the
/// same block.
bool splits_interior(const RationalMatrix& block, const RationalVector& stencil) {
    const int s = length(stencil) - 1;
    if (length(block) != s + 1) return false;
    RationalVector diagonal_sums(s + 1);
    for (int i = 0; i <= s; ++i) {
        for (int j = i; j <= s; ++j) {
            const Rational& value = at(block[i], j);
            if (value != at(block[j], i) || value != at(block[s - i], s - j)) return false;
            diagonal_sums[j - i] += value;
        }
    }
    return diagonal_sums == stencil && semidefinite(block);
}

/// From this size on, the splitting holds.
std::optional<int> first_split_size(const Table& table, const RationalMatrix& block) {
    if (!splits_interior(block, energy_stencil(table))) return std::nullopt;
    const int s = table.half_stencil();
    // A later first shift leaves more in the corner, which helps it, and more small grids to factorise.
    for (const int past_rows : {-s, -s / 2, 0, s, 4 * s}) {
        const int shift = std::max(table.width() + past_rows, 0);
        if (semidefinite(corner_remainder(table, block, shift))) return 2 * shift + s;
    }
    return std::nullopt;
}

}  // namespace

RationalVector energy_stencil(const Table& table) {
    const int s = table.half_stencil();
    RationalVector stencil;
    for (int v = 0; v <= s; ++v) {
        stencil.push_back(-table.interior[s + v] - (table.kind == Kind::upwind ? table.interior[s - v] : 0));
    }
    return stencil;
}

RationalMatrix corner_remainder(const Table& table, const RationalMatrix& block, int first_shift) {
    const int size = first_shift + table.half_stencil();
    RationalMatrix corner = energy_rows(table, size);
    for (RationalVector& row : corner) row.resize(size);
    for (int shift = first_shift; shift < size; ++shift) {
        for (int i = shift; i < size; ++i) {
            for (int j = shift; j < size; ++j) corner[i][j] -= at(block[i - shift], j - shift);
        }
    }
    return corner;
}

std::optional<Failure> check_norm_definite(const Table& table) {
    Failure failure = plain_failure("positive definite norm", "");
    failure.field = "norm";
    for (int i = 0; i < length(table.diagonal_norm); ++i) {
        if (table.diagonal_norm[i] > 0) continue;
        failure.row = i;
        failure.residual = table.diagonal_norm[i];
        return failure;
    }
    const auto direction = violating_direction(table.full_norm, /*strict=*/true);
    if (!direction) return std::nullopt;
    failure.row = reach(*direction) - 1;
    failure.detail = "the pivot of LDL^T is not positive";
    failure.residual = dot(*direction, product({*direction}, table.full_norm).front());
    return failure;
}

std::optional<GridSizes> prove_semidefinite(const Table& table, const std::optional<RationalMatrix>& block) {
    constexpr int sizes_without_splitting = 32;
    const int smallest = minimum_nodes(table);
    GridSizes sizes{smallest + sizes_without_splitting, smallest + sizes_without_splitting - 1};
    if (const auto first = block ? first_split_size(table, *block) : std::nullopt)
        sizes = {std::max(*first, smallest), std::nullopt};
    while (sizes.least > smallest && semidefinite_on_grid(table, sizes.least - 1)) --sizes.least;
    if (sizes.most && sizes.least > *sizes.most) return std::nullopt;
    return sizes;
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
