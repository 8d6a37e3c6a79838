#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

const RoutineTexts matlab_routines{
    R"(
% The n points of [a, b], as a column, and their spacing.
function [x, h] = $id$_$grid$grid(table, a, b, n)
if n < $least$, error('this table needs at least $least$ points'); end
?!nodes x = (0:n-1)';
?nodes x = [table.$nodes$(:); table.$nodes$(end) + (1:n)'];
h = (b - a) / (x(floor(n / 2) + 1) + x(ceil(n / 2)));
x = [a + h * x(1:ceil(n / 2)); b - h * x(floor(n / 2):-1:1)];
end

function w = $id$_$grid$grid_weights(table, n, h)
if n < $least$, error('this table needs at least $least$ points'); end
w = h * [table.$weights$(:); ones(n - 2 * $width$, 1); flipud(table.$weights$(:))];
end

function total = $id$_$grid$integrate(table, u, h)
if isrow(u), u = u.'; end
total = $id$_$grid$grid_weights(table, size(u, 1), h).' * u;
end
)",
    R"(
% The terms of row i of $name$ on n columns and m rows, for spacing 1.
function [places, values] = $id$_row$variant$(table, n, m, i)
if i <= $leftrows$
    values = table.$left$(i, :);
    places = 1:$leftcolumns$;
elseif m - i < $rightrows$
    values = $sign$ * table.$right$(m + 1 - i, :);
    places = n + 1 - (1:$rightcolumns$);
else
    places = ($step$ * (i - 1) + $shift$ + $direction$ * (0:$taps$ - 1)) / $divisor$ + 1;
    values = $factor$ * table.$stencil$ .* (places == round(places));
end
places = places(values ~= 0);
values = values(values ~= 0);
end
)",
    R"(
% The terms of row i of D2(b) on n nodes, for spacing 1. Terms in one column add up.
function [places, values] = $id$_row(table, b, n, m, i)
if numel(b) ~= n, error('the coefficient has the wrong size'); end
depth = min(i, m + 1 - i);
node = @(j) (depth == i) * j + (depth ~= i) * (n + 1 - j);
places = 1:$reach$;
values = (depth == 1) * b(node(1)) * table.boundary_derivative;
for k = 1:min($blocks$, n) * (depth <= $size$)
    places = [places, 1:$size$];
    values = [values, b(node(k)) * table.M((k - 1) * $size$ + depth, :)];
end
for k = max(depth - $half$, $blocks$ + 1):depth + $half$
    places = [places, k - $half$:k + $half$];
    values = [values, b(node(k)) * table.M_interior(depth - k + $half$ + 1, :)];
end
places = node(places(values ~= 0));
values = -values(values ~= 0);
if depth <= $width$, values = values / table.norm(depth); end
end
)",
    R"(
% $name$ on n columns, as a sparse matrix.
function a = $id$_matrix$variant$(table, $b$n, h)
if n < $least$, error('this table needs at least $least$ points'); end
m = ($divisor$ * n + $excess$) / $step$;
?halved if m ~= round(m), error('that is not the fine grid of any coarse one'); end
terms = cell(m, 1);
for i = 1:m
    [places, values] = $id$_row$variant$(table, $b$n, m, i);
    terms{i} = [repmat(i, numel(places), 1), places(:), values(:)];
end
terms = vertcat(terms{:});
a = sparse(terms(:, 1), terms(:, 2), terms(:, 3) / h^$power$, m, n);
end

function out = $id$_apply$variant$(table, $b$u, h)
if isrow(u), out = $id$_apply$variant$(table, $b$u.', h).'; return; end
out = $id$_matrix$variant$(table, $b$size(u, 1), h) * u;
end
)"};

}  // namespace byparts::exact
