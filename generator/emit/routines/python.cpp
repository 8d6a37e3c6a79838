#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

const RoutineTexts python_routines{
    R"(

def $id$_$grid$grid(a, b, n):
    """The n points of [a, b], and their spacing."""
    if n < $least$:
        raise ValueError(f"this table needs at least $least$ points, not {n}")
?!nodes     x = list(range(n))
?nodes     x = [$id$.$nodes$[min(i, $listed$ - 1)] + max(i + 1 - $listed$, 0) for i in range(n)]
    h = (b - a) / (x[n // 2] + x[(n - 1) // 2])
    return [a + h * x[i] if 2 * i < n else b - h * x[n - 1 - i] for i in range(n)], h


def $id$_$grid$grid_weights(n, h):
    if n < $least$:
        raise ValueError(f"this table needs at least $least$ points, not {n}")
    end = [h * weight for weight in $id$.$weights$]
    return end + [h] * (n - 2 * len(end)) + end[::-1]


def $id$_$grid$integrate(u, h):
    return sum(weight * value for weight, value in zip($id$_$grid$grid_weights(len(u), h), u))
)",
    R"(

def $id$_row$variant$(n, m, i):
    """The terms (column, value) of row i of $name$ on n columns and m rows, for spacing 1."""
    if i < $leftrows$:
        terms = enumerate($id$.$left$[i])
    elif m - 1 - i < $rightrows$:
        terms = ((n - 1 - j, $sign$ * value) for j, value in enumerate($id$.$right$[m - 1 - i]))
    else:
        places = (($step$ * i + $shift$ + $direction$ * k, value) for k, value in enumerate($id$.$stencil$))
        terms = ((place // $divisor$, $factor$ * value) for place, value in places if place % $divisor$ == 0)
    return [(j, value) for j, value in terms if value != 0]
)",
    R"(

def $id$_row(b, n, m, i):
    """The terms (column, value) of row i of D2(b) on n nodes, for spacing 1. Terms in one column add up."""
    if len(b) != n:
        raise ValueError(f"the coefficient has {len(b)} values, not {n}")
    depth = min(i, m - 1 - i)
    terms = [(j, 0, value) for j, value in enumerate($id$.boundary_derivative) if depth == 0]
    for k in range($blocks$ if depth < $size$ else 0):
        terms += [(j, k, value) for j, value in enumerate($id$.M[k * $size$ + depth])]
    for k in range(max(depth - $half$, $blocks$), depth + $half$ + 1):
        terms += [(k - $half$ + j, k, value) for j, value in enumerate($id$.M_interior[depth - k + $half$])]
    node = range(n) if depth == i else range(n - 1, -1, -1)
    weight = $id$.norm[depth] if depth < $width$ else 1
    return [(node[j], -b[node[k]] * value / weight) for j, k, value in terms if value != 0]
)",
    R"(

def $id$_rows$variant$(n):
    """How many rows $name$ has on n columns."""
    if n < $least$:
        raise ValueError(f"this table needs at least $least$ points, not {n}")
?halved     if (n + $excess$) % 2 != 0:
?halved         raise ValueError(f"{n} points are not the fine grid of any coarse one")
    return ($divisor$ * n + $excess$) // $step$


def $id$_apply$variant$($b$u, h):
    """$name$ u, as a list."""
    n, m = len(u), $id$_rows$variant$(len(u))
    return [sum(value * u[j] for j, value in $id$_row$variant$($b$n, m, i)) / h**$power$ for i in range(m)]


def $id$_matrix$variant$($b$n, h):
    """$name$ on n columns, as a sparse matrix of SciPy."""
    from scipy.sparse import csr_matrix

    m = $id$_rows$variant$(n)
    terms = [(value / h**$power$, i, j) for i in range(m) for j, value in $id$_row$variant$($b$n, m, i)]
    values, rows, columns = zip(*terms)
    return csr_matrix((values, (rows, columns)), shape=(m, n))
)"};

}  // namespace byparts::exact
