#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

const RoutineTexts julia_routines{
    R"(
"The n points of [a, b], and their spacing."
function $id$_$grid$grid(a, b, n)
    n >= $least$ || throw(ArgumentError("this table needs at least $least$ points"))
?!nodes     x = 0:n-1
?nodes     x = [$id$.$nodes$[min(i, $listed$)] + max(i - $listed$, 0) for i in 1:n]
    h = (b - a) / (x[div(n, 2)+1] + x[div(n + 1, 2)])
    return [2 * i <= n + 1 ? a + h * x[i] : b - h * x[n+1-i] for i in 1:n], h
end

function $id$_$grid$grid_weights(n, h)
    n >= $least$ || throw(ArgumentError("this table needs at least $least$ points"))
    return h * [$id$.$weights$; ones(n - 2 * $width$); reverse($id$.$weights$)]
end

$id$_$grid$integrate(u::AbstractVector, h) = sum($id$_$grid$grid_weights(length(u), h) .* u)
)",
    R"(
"The terms (column, value) of row i of $name$ on n columns and m rows, for spacing 1."
function $id$_row$variant$(n, m, i)
    terms = if i <= $leftrows$
        [(j, $id$.$left$[i, j]) for j in 1:$leftcolumns$]
    elseif m - i < $rightrows$
        [(n + 1 - j, $sign$ * $id$.$right$[m+1-i, j]) for j in 1:$rightcolumns$]
    else
        places = [($step$ * (i - 1) + $shift$ + $direction$ * (k - 1), $id$.$stencil$[k]) for k in 1:$taps$]
        [(div(place, $divisor$) + 1, $factor$ * value) for (place, value) in places if place % $divisor$ == 0]
    end
    return filter(term -> term[2] != 0, terms)
end
)",
    R"(
"The terms (column, value) of row i of D2(b) on n nodes, for spacing 1. Terms in one column add up."
function $id$_row(b, n, m, i)
    length(b) == n || throw(ArgumentError("the coefficient has the wrong length"))
    depth = min(i, m + 1 - i)
    terms = [(j, 1, $id$.boundary_derivative[j]) for j in 1:(depth == 1 ? $reach$ : 0)]
    for k in 1:(depth <= $size$ ? $blocks$ : 0), j in 1:$size$
        push!(terms, (j, k, $id$.M[(k-1)*$size$+depth, j]))
    end
    for k in max(depth - $half$, $blocks$ + 1):depth+$half$, j in k-$half$:k+$half$
        push!(terms, (j, k, $id$.M_interior[depth-k+$half$+1, j-k+$half$+1]))
    end
    node = depth == i ? (1:1:n) : (n:-1:1)
    weight = depth <= $width$ ? $id$.norm[depth] : 1.0
    return [(node[j], -b[node[k]] * value / weight) for (j, k, value) in terms if value != 0]
end
)",
    R"(
import SparseArrays

"How many rows $name$ has on n columns."
function $id$_rows$variant$(n)
    n >= $least$ || throw(ArgumentError("this table needs at least $least$ points"))
?halved     iseven(n + $excess$) || throw(ArgumentError("that is not the fine grid of any coarse one"))
    return div($divisor$ * n + $excess$, $step$)
end

"$name$ on n columns, as a sparse matrix."
function $id$_matrix$variant$($b$n, h)
    m = $id$_rows$variant$(n)
    terms = [(i, j, value / h^$power$) for i in 1:m for (j, value) in $id$_row$variant$($b$n, m, i)]
    return SparseArrays.sparse(getindex.(terms, 1), getindex.(terms, 2), getindex.(terms, 3), m, n)
end

$id$_apply$variant$($b$u, h) = $id$_matrix$variant$($b$size(u, 1), h) * u
)"};

}  // namespace byparts::exact
