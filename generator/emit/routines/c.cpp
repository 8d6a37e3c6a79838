#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

const RoutineTexts c_routines{
    R"(
static inline double $id$_$grid$node(int i) {
?nodes     return i < $listed$ ? $id$_$nodes$[i] : $id$_$nodes$[$listed$ - 1] + (i + 1 - $listed$);
?!nodes     return i;
}

static inline double $id$_$grid$weight(int n, int i) {
    const int depth = 2 * i < n ? i : n - 1 - i;
    return depth < $width$ ? $id$_$weights$[depth] : 1;
}

// The routines return 0; or -1, and write nothing, if n does not fit the table.
// The n points of [a, b], and their spacing.
static inline int $id$_$grid$grid(int n, double a, double b, double* x, double* h) {
    if (n < $least$) return -1;
    *h = (b - a) / ($id$_$grid$node(n / 2) + $id$_$grid$node((n - 1) / 2));
    for (int i = 0; i < n; ++i) x[i] = 2 * i < n ? a + *h * $id$_$grid$node(i) : b - *h * $id$_$grid$node(n - 1 - i);
    return 0;
}

static inline int $id$_$grid$grid_weights(int n, double h, double* w) {
    if (n < $least$) return -1;
    for (int i = 0; i < n; ++i) w[i] = h * $id$_$grid$weight(n, i);
    return 0;
}

static inline int $id$_$grid$integrate(int n, const double* u, double h, double* integral) {
    double total = 0;
    if (n < $least$) return -1;
    for (int i = 0; i < n; ++i) total += $id$_$grid$weight(n, i) * u[i];
    *integral = h * total;
    return 0;
}
)",
    R"(
// The terms of row i of $name$ on n columns and m rows, for spacing 1. It returns their number.
static inline int $id$_row$variant$(int n, int m, int i, int* columns, double* values) {
    int count = 0;
    if (i < $leftrows$) {
        for (; count < $leftcolumns$ && count < n; ++count) {
            columns[count] = count;
            values[count] = $id$_$left$[i][count];
        }
    } else if (m - 1 - i < $rightrows$) {
        for (; count < $rightcolumns$ && count < n; ++count) {
            columns[count] = n - 1 - count;
            values[count] = $sign$ * $id$_$right$[m - 1 - i][count];
        }
    } else {
        for (int t = 0; t < $taps$; ++t) {
            const int place = $step$ * i + $shift$ + $direction$ * t;
            if (place % $divisor$ != 0 || $id$_$stencil$[t] == 0) continue;
            columns[count] = place / $divisor$;
            values[count++] = $factor$ * $id$_$stencil$[t];
        }
    }
    return count;
}
)",
    R"(
// The terms of row i of D2(b) on n nodes, for spacing 1. It returns their number. Terms in one column add up.
static inline int $id$_row(const double* b, int n, int m, int i, int* columns, double* values) {
    const int depth = 2 * i < m ? i : m - 1 - i;
    const int end = depth == i ? 0 : n - 1;
    const int inward = depth == i ? 1 : -1;
    const double scale = -1 / $id$_weight(n, i);
    int count = 0;
    for (int k = 0; k < $blocks$ && k < n && depth < $size$; ++k) {
        for (int j = 0; j < $size$ && j < n; ++j) {
            columns[count] = end + inward * j;
            values[count++] = scale * b[end + inward * k] * $id$_M[k * $size$ + depth][j];
        }
    }
    for (int k = depth - $half$; k <= depth + $half$; ++k) {
        for (int j = k - $half$; k >= $blocks$ && j <= k + $half$ && j < n; ++j) {
            columns[count] = end + inward * j;
            values[count++] = scale * b[end + inward * k] * $id$_M_interior[depth - k + $half$][j - k + $half$];
        }
    }
    for (int j = 0; j < $reach$ && depth == 0; ++j) {
        columns[count] = end + inward * j;
        values[count++] = scale * b[end] * $id$_boundary_derivative[j];
    }
    return count;
}
)",
    R"(
// How many rows $name$ has on n columns; or -1.
static inline int $id$_rows$variant$(int n) {
?halved     if ((n + $excess$) % 2 != 0) return -1;
    return n < $least$ ? -1 : ($divisor$ * n + $excess$) / $step$;
}

// out = $name$ u for n values of u. The arrays must not overlap.
?!b static inline int $id$_apply$variant$(int n, const double* u, double h, double* out) {
?b static inline int $id$_apply(int n, const double* b, const double* u, double h, double* out) {
    const int m = $id$_rows$variant$(n);
    int columns[$most$];
    double values[$most$];
    double scale = 1;
    for (int k = 0; k < $power$; ++k) scale /= h;
    for (int i = 0; i < m; ++i) {
        const int count = $id$_row$variant$($b$n, m, i, columns, values);
        double total = 0;
        for (int k = 0; k < count; ++k) total += values[k] * u[columns[k]];
        out[i] = scale * total;
    }
    return m < 0 ? -1 : 0;
}

// The dense matrix of n columns, row after row.
?!b static inline int $id$_matrix$variant$(int n, double h, double* matrix) {
?b static inline int $id$_matrix(int n, const double* b, double h, double* matrix) {
    const int m = $id$_rows$variant$(n);
    int columns[$most$];
    double values[$most$];
    double scale = 1;
    for (int k = 0; k < $power$; ++k) scale /= h;
    for (int i = 0; i < m; ++i, matrix += n) {
        const int count = $id$_row$variant$($b$n, m, i, columns, values);
        for (int j = 0; j < n; ++j) matrix[j] = 0;
        for (int k = 0; k < count; ++k) matrix[columns[k]] += scale * values[k];
    }
    return m < 0 ? -1 : 0;
}
)"};

}  // namespace byparts::exact
