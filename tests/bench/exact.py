"""The generator and the verifier: against FLINT and QSopt_ex, and as the job grows."""

import json
import re
from fractions import Fraction
from math import comb, factorial
from pathlib import Path

from measure import COMMAND, CORPUS, PROGRAMS, compare, earlier_command, run


def max_min_problem(order: int, width: int) -> str:
    """The largest t for which weights t + z, with z >= 0, are a diagonal norm. In LP format."""
    bernoulli = [Fraction(1)]
    for n in range(1, order + 1):
        bernoulli.append(-sum((comb(n + 1, k) * bernoulli[k] for k in range(n)), Fraction()) / (n + 1))
    moments = [
        sum((comb(n, k) * bernoulli[k] * width ** (n - k) for k in range(n + 1)), Fraction()) / n
        for n in range(1, order + 1)
    ]
    moments[-1] -= Fraction(factorial(order // 2) ** 4, order * factorial(order + 1))
    rows = [
        f" c{k}: {sum(v**k for v in range(width))} t"
        + "".join(f"\n + {v**k} z{v}" for v in range(width))
        + f" = {moment}"
        for k, moment in enumerate(moments)
    ]
    return "\n".join(["Maximize", " least: t", "Subject To", *rows, "End", ""])


def solvers(scratch: Path) -> None:
    ours, theirs = map(float, run(PROGRAMS / "bench_gregory").output.split())
    compare("Gregory's rule of order 400", "fmpq_mat_solve", ours, theirs, 100)

    (scratch / "norm.lp").write_text(max_min_problem(40, 122))
    peer = run("esolver", "-L", "-O", scratch / "norm.sol", scratch / "norm.lp", rounds=5)
    norm = run(COMMAND, "operator", "--order", "40", "--norm-only", "--json", rounds=5)
    compare("operator --order 40 --norm-only", "esolver at width 122", norm.seconds, peer.seconds, 50)
    (optimum,) = re.findall(r"^t = (\S+)", (scratch / "norm.sol").read_text(), re.MULTILINE)
    least = min(map(Fraction, json.loads(norm.output)["norm"]))
    print(f"  our least weight over its optimum: {float(least / Fraction(optimum)):.6f}")


def growth(scratch: Path) -> None:
    for request, orders in [
        ("rule", [100, 400, 1000]),
        ("rule --nonnegative", [20, 40, 64, 100]),
        ("operator --norm-only", [20, 40, 64, 100]),
        ("operator", [10, 20, 30, 40]),
        ("operator --norm full", [8, 12]),
        ("operator --free-nodes", [8, 16]),
        ("rule --hybrid", [32, 64]),
        ("rule --hybrid --singularity log", [16, 24]),
    ]:
        for order in orders:
            made = run(COMMAND, *request.split(), "--order", str(order), "-o", scratch / "table.json")
            checked = run(COMMAND, "verify", scratch / "table.json", "--json")
            print(
                f"{request} --order {order}: width {json.loads(checked.output)['width']}, {made.seconds:.2f} s,"
                f" {made.megabytes:.0f} MB; verify {checked.seconds:.2f} s"
            )


def verification(scratch: Path) -> None:
    files = sorted(CORPUS.glob("*/*.json"))
    if files:
        whole = run(COMMAND, "verify", "--quiet", *files, allowed=(0, 1, 3))
        print(f"{whole.output.splitlines()[-1]}: {whole.seconds:.1f} s (target 20)")
    else:
        print("no corpus of published tables: BYPARTS_CORPUS names its folder")
    earlier = earlier_command()
    for order, width in [(6, 6), (6, 20), (6, 34), (6, 100), (20, 34)]:
        run(COMMAND, "operator", "--order", str(order), "--width", str(width), "-o", scratch / "table.json")
        for language in ["python", "c"]:
            run(COMMAND, "emit", scratch / "table.json", "--to", language, "-o", scratch / "table")
            read = run(COMMAND, "verify", scratch / "table", "--quiet", rounds=3)
            size = (scratch / "table").stat().st_size
            print(
                f"verify {size / 1000:.0f} kB of {language}, order {order}, width {width}: {read.output.split()[-1]}, {read.seconds:.2f} s, {read.megabytes:.0f} MB"
            )
            if (order, width, language) == (6, 34, "c") and earlier:
                theirs = run(earlier, "verify", scratch / "table", "--quiet")
                compare("  the same", "release 0.1", read.seconds, theirs.seconds, 10)
