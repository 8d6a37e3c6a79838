#include "byparts/core/matrix.hpp"

#include "byparts/core/integers.hpp"

namespace byparts::exact {

int reach(const RationalVector& row) {
    int end = length(row);
    while (end > 0 && row[end - 1] == 0) --end;
    return end;
}

RationalMatrix zero_matrix(int rows, int columns) {
    RationalMatrix zero(rows, RationalVector(columns));
    return zero;
}

RationalMatrix diagonal_matrix(const RationalVector& diagonal) {
    RationalMatrix a = zero_matrix(length(diagonal), length(diagonal));
    for (int i = 0; i < length(a); ++i) a[i][i] = diagonal[i];
    return a;
}

RationalMatrix transposed(const RationalMatrix& a) {
    RationalMatrix result = zero_matrix(column_count(a), length(a));
    for (int i = 0; i < length(a); ++i) {
        for (int j = 0; j < length(a[i]); ++j) result[j][i] = a[i][j];
    }
    return result;
}

Rational sum(const RationalVector& values) {
    Rational total;
    for (const Rational& value : values) total += value;
    return total;
}

Rational dot(const RationalVector& a, const RationalVector& b) {
    Rational total;
    for (std::size_t j = 0; j < std::min(a.size(), b.size()); ++j) {
        if (!a[j].is_zero() && !b[j].is_zero()) total += a[j] * b[j];
    }
    return total;
}

void add_multiple(RationalVector& row, const Rational& factor, const RationalVector& other) {
    if (row.size() < other.size()) row.resize(other.size());
    if (factor.is_zero()) return;
    Rational term;
    for (std::size_t j = 0; j < other.size(); ++j) {
        if (other[j].is_zero()) continue;
        mpq_mul(raw(term), raw(factor), raw(other[j]));
        row[j] += term;
    }
}

RationalMatrix product(const RationalMatrix& a, const RationalMatrix& b) {
    std::vector<ScaledVector> columns;
    for (const RationalVector& column : transposed(b)) columns.push_back(over_common_denominator(column));
    RationalMatrix result(a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
        const ScaledVector row = over_common_denominator(a[i]);
        for (const ScaledVector& column : columns) {
            Integer total = 0;
            for (std::size_t k = 0; k < std::min(a[i].size(), b.size()); ++k) {
                add_product(total, row.numerators[k], column.numerators[k]);
            }
            result[i].push_back(fraction(total, row.denominator * column.denominator));
        }
    }
    return result;
}

std::optional<RationalMatrix> solve_square(RationalMatrix a, RationalMatrix b) {
    const int n = length(a);
    for (int k = 0; k < n; ++k) {
        int pivot = k;
        while (pivot < n && at(a[pivot], k) == 0) ++pivot;
        if (pivot == n) return std::nullopt;
        std::swap(a[k], a[pivot]);
        std::swap(b[k], b[pivot]);
        for (int i = k + 1; i < n; ++i) {
            if (at(a[i], k) == 0) continue;
            const Rational factor = -a[i][k] / a[k][k];
            add_multiple(a[i], factor, a[k]);
            add_multiple(b[i], factor, b[k]);
        }
    }
    for (int k = n - 1; k >= 0; --k) {
        for (int j = k + 1; j < length(a[k]); ++j) {
            if (a[k][j] != 0) add_multiple(b[k], -a[k][j], b[j]);
        }
        for (Rational& value : b[k]) value /= a[k][k];
    }
    return b;
}

std::optional<RationalMatrix> inverse(const RationalMatrix& a) {
    auto result = solve_square(a, diagonal_matrix(RationalVector(a.size(), 1)));
    return result;
}

std::optional<RationalVector> violating_direction(RationalMatrix a, bool strict) {
    const int n = length(a);
    for (RationalVector& row : a) row.resize(n);
    // Only the upper triangle is kept up to date.
    for (int k = 0; k < n; ++k) {
        const int end = std::max(reach(a[k]), k + 1);
        if (a[k][k] > 0) {
            for (int i = k + 1; i < end; ++i) {
                if (a[k][i] == 0) continue;
                const Rational factor = a[k][i] / a[k][k];
                for (int j = i; j < end; ++j) a[i][j] -= factor * a[k][j];
            }
            continue;
        }
        const bool pivot_decides = a[k][k] < 0 || strict;
        if (!pivot_decides && end == k + 1) continue;

        RationalVector v(n);
        v[k] = 1;
        if (!pivot_decides) {
            // A zero pivot beside b != 0: the block [[0, b], [b, c]] takes the value -1.
            const int j = end - 1;
            v[j] = 1;
            v[k] = -(a[j][j] + 1) / (2 * a[k][j]);
        }
        for (int i = k - 1; i >= 0; --i) {
            if (a[i][i] != 0) v[i] = -dot(a[i], v) / a[i][i];
        }
        return v;
    }
    return std::nullopt;
}

}  // namespace byparts::exact
