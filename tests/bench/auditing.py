"""`byparts audit` on long files and large trees, against a compiler's check of the same syntax."""

import json
import random
from fractions import Fraction
from pathlib import Path
from typing import Any

from measure import COMMAND, compare, run

Table = dict[str, Any]

KERNEL = """subroutine relax_{k}(u, v, w, n, dt)
  integer, intent(in) :: n
  real(8), intent(inout) :: u(n, n), v(n, n), w(n, n)
  real(8) :: dt, flux
  integer :: i, j
  do j = 2, n - 1
    do i = 2, n - 1
      flux = {c:.6f}d0*u(i, j)*v(i, j) + 0.5d0*w(i, j)**2
      if (flux > 1.0d0) then
        w(i, j) = sqrt(flux) - dt*(u(i + 1, j) - u(i - 1, j))
      else
        v(i, j) = v(i, j) + dt*flux
      end if
    end do
  end do
end subroutine
"""


def operator(k: int, table: Table, chance: random.Random) -> str:
    """Rows as sums over a field. One in ten has a typo, and no two of those are alike."""
    slip = Fraction(chance.randrange(1, 10**6), 10**7) if chance.random() < 0.1 else Fraction()
    lines = [f"subroutine slope_{k}(u, du, n, h)", "  integer :: n", "  real(8) :: u(n), du(n), h"]
    for i, (row, weight) in enumerate(zip(table["Q"], table["norm"])):
        entries = [
            Fraction(x) / Fraction(weight) + (slip if (i, j) == (2, 3) else 0) for j, x in enumerate(row)
        ]
        terms = [f"    {float(x):+.15f}d0*u({j + 1})" for j, x in enumerate(entries) if x != 0]
        lines.append(f"  du({i + 1}) = ( &\n" + " &\n".join(terms) + ")/h")
    return "\n".join([*lines, "end subroutine\n"])


def solver(lines: int, share: float, chance: random.Random, tables: list[Table]) -> str:
    """`share` of its subroutines are operators."""
    parts: list[str] = []
    while lines > 0:
        is_table = chance.random() < share
        k = len(parts)
        parts.append(
            operator(k, chance.choice(tables), chance) if is_table else KERNEL.format(k=k, c=chance.random())
        )
        lines -= parts[-1].count("\n")
    return "".join(parts)


def audit(scratch: Path) -> None:
    chance = random.Random(1)
    names = ["diag-2-4", "diag-3-6", "diag-4-8"]
    tables = [json.loads(run(COMMAND, "tables", "show", name, "--json").output) for name in names]
    for files, lines in [(1, 20_000), (1, 200_000), (2_000, 300), (20_000, 300)]:
        tree = scratch / f"{files}-{lines}"
        tree.mkdir()
        for k in range(files):
            (tree / f"{k}.f90").write_text(solver(lines, 0.02 if files == 1 else 0.005, chance, tables))
        ours = run(COMMAND, "audit", tree, "--quiet", rounds=2, allowed=(0, 1))
        sample = sorted(tree.iterdir())[:500]
        theirs = run("gfortran", "-fsyntax-only", *sample).seconds * files / len(sample)
        compare(
            f"{files} files of {lines} lines, {ours.megabytes:.0f} MB",
            "gfortran -fsyntax-only",
            ours.seconds,
            theirs,
        )
        print("  " + ours.output.splitlines()[-1])
