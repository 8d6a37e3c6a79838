"""Runs the named benchmarks, or all."""

import sys
import tempfile
from pathlib import Path

from advection import operators
from arrays import python
from auditing import audit
from exact import growth, solvers, verification
from families import families
from sampled import curvilinear, derivative, files, singular, sums
from uneven import uneven

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in [
        solvers,
        growth,
        verification,
        audit,
        sums,
        derivative,
        singular,
        curvilinear,
        files,
        operators,
        families,
        uneven,
        python,
    ]
}


def main(names: list[str]) -> None:
    if not set(names) <= set(BENCHMARKS):
        raise SystemExit(f"usage: scripts/bench [{' | '.join(BENCHMARKS)}]...")
    for name in names or BENCHMARKS:
        print(f"\n== {name}")
        with tempfile.TemporaryDirectory() as scratch:
            BENCHMARKS[name](Path(scratch))


if __name__ == "__main__":
    main(sys.argv[1:])
