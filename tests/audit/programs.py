"""One operator, as programs in many languages and habits write it."""

from fractions import Fraction


class Operator:
    """`spell` gives each number through `change`, so that a test can slip a typo into any one of them."""

    def __init__(self, table):
        self.order = table["order"]
        self.h = [Fraction(x) for x in table["norm"]]
        self.stencil = [Fraction(x) for x in table["interior"]]
        self.r, self.s = len(self.h), len(self.stencil) // 2
        self.c = self.r + self.s
        rows = [[Fraction(x) for x in row] for row in table.get("D") or table["Q"]]
        rows = [row + [Fraction(0)] * (self.c - len(row)) for row in rows]
        self.d = rows if "D" in table else [[x / w for x in row] for row, w in zip(rows, self.h)]
        self.q = [[x * w for x in row] for row, w in zip(self.d, self.h)]
        self.count, self.wrong = 0, None

    def spell(self, value, form="{p}/{q}", zero="0"):
        if value == 0:
            return zero
        self.count += 1
        p = value.numerator + (3 * value.numerator // abs(value.numerator) if self.count == self.wrong else 0)
        return form.format(
            p=p, q=value.denominator, x=p / value.denominator, a=abs(p), s="-" if p < 0 else "+"
        )

    def line(self, values, form="{p}/{q}", comma=", ", zero="0"):
        return comma.join(self.spell(value, form, zero) for value in values)

    def block(self, rows, form="{p}/{q}", comma=", ", around="{}", between=",\n", zero="0"):
        return between.join(around.format(self.line(row, form, comma, zero)) for row in rows)

    def each(self, rows, statement, form="{p}/{q}", base=0):
        cells = [(i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if x != 0]
        return "\n".join(statement.format(i=i + base, j=j + base, x=self.spell(x, form)) for i, j, x in cells)

    def sum(self, row, term, form, first=0, step=1):
        return " ".join(
            self.spell(x, form) + term.format(first + step * j) for j, x in enumerate(row) if x != 0
        )


def matlab_on_a_grid(op):
    r, s = op.r, op.s
    return f"""function [H, D] = operator(m, h)
if m < {2 * r}, error('too few nodes'); end
e = ones(m, 1);
H = speye(m);
H(1:{r}, 1:{r}) = diag([{op.line(op.h, comma=" ")}]);
H(m-{r - 1}:m, m-{r - 1}:m) = rot90(H(1:{r}, 1:{r}), 2);
H = h*H;
Q = spdiags([{op.line(op.stencil, "{p}/{q}*e", " ", "0*e")}], -{s}:{s}, m, m);
corner = [{op.block([row[:r] for row in op.q], comma=" ", between="; ...  % next row" + chr(10))}];
Q(1:{r}, 1:{r}) = corner;
Q(end-{r - 1}:end, end-{r - 1}:end) = -rot90(corner, 2);
D = H\\Q;
end
"""


def matlab_switch(op):
    return f"""switch lower(scheme)
  case {{'low', 'cheap'}}
    colours = [0.1 0.2 0.7];
  case 'high'
    w = [{op.line(op.h)}];
    B = [{op.block(op.d, "{x:.15e}", " ", between=chr(10))}];
  otherwise
    error('unknown scheme');
end
"""


def python_class(op):
    return f'''import numpy as np

class Derivative(Base):
    """Differences; see [1] (p. 3)."""

    def __init__(self, n: int, dx: float = 1.0) -> None:
        super().__init__(n)
        self.weights = np.ones(n)
        self.weights[:{op.r}] = [{op.line(op.h, "{p}. / {q}")}]
        self.weights[-{op.r}:] = self.weights[{op.r - 1}::-1]
        self.edge = np.array([{op.block(op.d, "{p} / {q}", around="[{}]")}]) / dx
'''


def python_dictionary(op):
    return f"""from fractions import Fraction as F
TABLES = {{
    {op.order}: {{"norm": ({op.line(op.h, "Fraction({p}, {q})")}),
        "rows": [{op.block(op.d, "Fraction({p}, {q})", around="({})")}]}},
}}
"""


def python_slices(op):
    left = [f"    du[{i}] = {op.sum(row, '*u[{}]', '{s} {a}/{q}')}" for i, row in enumerate(op.d)]
    right = [
        f"    du[{-1 - i}] = {op.sum([-x for x in row], '*u[{}]', '{s} {a}/{q}', -1, -1)}"
        for i, row in enumerate(op.d)
    ]
    inner = " ".join(
        op.spell(x, "{s} {a}/{q}") + f"*u[{op.r + k}:{k - op.r}]"
        for k, x in enumerate(op.stencil, -op.s)
        if x != 0
    )
    body = "\n".join([f"    du[{op.r}:-{op.r}] = {inner}", *left, *right])
    return f"def slope(u, dx):\n    du = np.zeros_like(u)\n{body}\n    return du / dx\n"


def python_immutable(op):
    cells = op.each(op.d, "    D = D.at[{i}, {j}].set({x})")
    return f"def corner():\n    D = jnp.zeros(({op.r}, {op.c}))\n{cells}\n    return D\n"


def julia_branches(op):
    return f"""function closure(::Type{{T}}, order::Int) where {{T<:Real}}
    if order < 2
        throw(ArgumentError("order $order"))
    elseif order == {op.order}
        Hinv = T[{op.line([1 / w for w in op.h], "{p}//{q}")}]
        block = T[{op.block(op.d, "{p}//{q}", " ", between=chr(10))}]
    end
    return Hinv, block
end
"""


def fortran_data(op):
    columns = [[row[j] for row in op.d] for j in range(op.c)]
    lines = "\n".join(
        f"     &  {op.line(column, '{x:.15f}D0', ',' + chr(10) + '     &  ', '0.D0')}," for column in columns
    )
    return f"""C     Fixed form.
      SUBROUTINE SETUP
      DOUBLE PRECISION B({op.r},{op.c})
      DATA B /
{lines[:-1]} /
      RETURN
      END
"""


def fortran_reshape(op):
    return f"""module stencils
  use kinds, only: wp
  real(wp), parameter :: mass({op.r}) = [{op.line(op.h, "{p}._wp/{q}._wp")}]
  real(wp), parameter :: rows({op.r},{op.c}) = transpose(reshape((/ &
    {op.block(op.d, "{p}._wp/{q}._wp", between=", & ! next" + chr(10) + "    ", zero="0._wp")} /), [{op.c}, {op.r}]))
end module
"""


def fortran_cases(op):
    arms = "\n".join(
        f"    case ({i + 1})\n      g%du(i,j) = ({op.sum(row, '*g%u({},j)', '{s} {a}.d0/{q}.d0', 1)})/g%dx"
        for i, row in enumerate(op.d)
    )
    inner = op.sum(op.stencil, "*g%u(i{:+d},j)", "{s} {a}.d0/{q}.d0", -op.s)
    return f"""subroutine slope(g)
  type(grid) :: g
  do j = 1, g%ny
  do i = 1, g%nx
    select case (i)
{arms}
    case default
      g%du(i,j) = ({inner})/g%dx
    end select
  end do
  end do
end subroutine
"""


def c_flat(op):
    return f"""#include <stdio.h>
#define ROWS {op.r}
static const double weight[ROWS] = {{{op.line(op.h, "{p}.0/{q}")}}};
static const double edge[] = {{ /* by rows */
{op.block(op.d, "{p}.0/{q}")}
}};
int main(void) {{ printf("%g\\n", weight[0] * edge[1]); return 0; }}
"""


def cpp_template(op):
    return f"""namespace fd {{
template <typename T> struct Closure<T, {op.order}> {{
    static constexpr std::array<T, {op.r}> norm{{{op.line(op.h, "T({p}) / T({q})")}}};
    static constexpr std::array<std::array<T, {op.c}>, {op.r}> rows{{{{
{op.block(op.d, "static_cast<T>({p}) / {q}", around="{{{}}}")}
    }}}};
}};
}}
"""


def cpp_setters(op):
    return f"""void assemble(Mat Q, Vec H, int n) {{
    std::vector<double> norm;
{chr(10).join(f"    norm.push_back({op.spell(w, '{p}.0/{q}.0')});" for w in op.h)}
{op.each(op.q, "    MatSetValue(Q, {i}, {j}, {x}, INSERT_VALUES);", "{p}.0/{q}.0")}
}}
"""


def cpp_macros(op):
    names = op.each(op.d, "#define D{i}{j} ({x})", "{p}.0/{q}.0", 1)
    return f"#pragma once\n{names}\n"


def rust_constants(op):
    return f"""impl Operator for Central {{
    #[rustfmt::skip]
    const WEIGHTS: &'static [f64] = &[{op.line(op.h, "{p}.0 / {q}.0")}];
    const BLOCK: [[f64; {op.c}]; {op.r}] = [
{op.block(op.d, "{p}.0 / {q}_f64", around="[{}]", zero="0.0")},
    ];
}}
"""


def toml_tables(op):
    return f"""[meta]
title = "Operators"
[[operator]]
order = {op.order}
norm = [{op.line(op.h, '"{p}/{q}"')}]
closure = [
{op.block(op.d, '"{p}/{q}"', around="  [{}]", zero='"0"')},
]
"""


def latex_paper(op):
    fraction = "{s}\\frac{{{a}}}{{{q}}}"
    return f"""\\documentclass{{article}}
\\begin{{document}}
\\section{{Operators}} In 1994, 3 of them were found, with $p = 2$.
\\[ H = \\mathrm{{diag}}\\left({op.line(op.h, fraction)}, 1, \\ldots\\right) \\]
\\begin{{equation}}
D = \\frac{{1}}{{h}} \\begin{{pmatrix}}
{op.block(op.d, fraction, " & ", between=" " + chr(92) * 2 + chr(10))}
\\end{{pmatrix}}
\\end{{equation}}
\\end{{document}}
"""


PROGRAMS = {
    "grid.m": matlab_on_a_grid,
    "switch.m": matlab_switch,
    "class.py": python_class,
    "dictionary.py": python_dictionary,
    "slices.py": python_slices,
    "immutable.py": python_immutable,
    "branches.jl": julia_branches,
    "data.f": fortran_data,
    "reshape.f90": fortran_reshape,
    "cases.F90": fortran_cases,
    "flat.c": c_flat,
    "template.hpp": cpp_template,
    "setters.cc": cpp_setters,
    "macros.h": cpp_macros,
    "constants.rs": rust_constants,
    "tables.toml": toml_tables,
    "paper.tex": latex_paper,
}


# As the fuzzer numbers them.
LANGUAGES = dict(c=0, h=0, cc=0, hpp=0, rs=1, f90=2, f=3, m=4, jl=5, py=6, toml=7, tex=8)


def written(name, table, wrong=None):
    """The text, and how many numbers it has. Number `wrong`, from 1, is off."""
    operator = Operator(table)
    operator.wrong = wrong
    return PROGRAMS[name](operator), operator.count
