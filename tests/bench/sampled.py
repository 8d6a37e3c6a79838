"""The runtime and `byparts integrate`, against Eigen, SciPy and NumPy."""

import os
from pathlib import Path

import numpy as np
from measure import COMMAND, PROGRAMS, best_time, compare, run
from scipy.integrate import simpson  # type: ignore[import]


def lines_of(*words: str | Path) -> list[tuple[int, float, float, float]]:
    rows = [line.split() for line in run(*words).output.splitlines()]
    return [
        (int(name.split("-")[1]), float(ours), float(theirs), float(gap)) for name, ours, theirs, gap in rows
    ]


def sums(_scratch: Path) -> None:
    for flavour, flags, target in [("native", "-O3 -march=native", 1), ("plain", "-O2", None)]:
        for power, ours, theirs, error in lines_of(PROGRAMS / f"bench_{flavour}", "sums"):
            compare(f"integrate, 2^{power} samples, {flags}", "Eigen's sum", ours, theirs, target)
            if flavour == "native":
                samples = np.random.default_rng(1).random(2**power + 1)
                compare(
                    "  the same", "SciPy's simpson", ours, best_time(lambda: simpson(samples, dx=1.0), 5), 5
                )
                print(f"  relative round-off {error:.1e} (target 1e-15)")


def derivative(_scratch: Path) -> None:
    for flavour, flags in [("native", "-O3 -march=native"), ("plain", "-O2")]:
        print(f"{flags}: our time, and that over the plain loop's, Eigen's and memcpy's")
        ratios = []
        for line in run(PROGRAMS / f"bench_derivative_{flavour}").output.splitlines():
            order, shape, axis, *words = line.split()
            ours, *peers = map(float, words)
            ratios.append([ours / peer for peer in peers])
            figures = " ".join(f"{ratio:5.2f}" for ratio in ratios[-1])
            print(f"  order {order:>2}, {shape:>11}, axis {axis}: {1e6 * ours:9.2f} us {figures}")
        loop, sparse, _ = np.exp(np.log(ratios).mean(axis=0))
        print(f"  against the loop: mean {loop:.2f} (target 0.8), worst {max(ratios)[0]:.2f} (target 1.2)")
        print(f"  against Eigen: mean {sparse:.2f}")


def curvilinear(_scratch: Path) -> None:
    for threads in sorted({1, len(os.sched_getaffinity(0))}):
        for dimension, ours, theirs, gap in lines_of(
            "env", f"OMP_NUM_THREADS={threads}", PROGRAMS / "bench_native"
        ):
            if gap > 1e-10:
                raise SystemExit(f"the two curvilinear integrals differ by {gap:.1e}")
            compare(
                f"curvilinear, {'2048^2' if dimension == 2 else '256^3'} nodes, {threads} threads",
                "Kronecker products",
                ours,
                theirs,
                5,
            )


def files(scratch: Path) -> None:
    for rows in [300_000, 3_000_000]:
        x = np.linspace(0, 1, rows)
        np.savetxt(scratch / "samples.csv", np.column_stack([x, np.exp(x)]), fmt="%.12g", delimiter=",")
        ours = run(COMMAND, "integrate", scratch / "samples.csv", "--x", "1", rounds=3)
        theirs = best_time(lambda: np.loadtxt(scratch / "samples.csv", delimiter=","), 3)
        compare(
            f"byparts integrate, {rows} rows, {ours.megabytes:.0f} MB",
            "numpy.loadtxt",
            ours.seconds,
            theirs,
            1,
        )


def singular(scratch: Path) -> None:
    print(run(PROGRAMS / "bench_singular").output, end="")
