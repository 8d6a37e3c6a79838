"""The Python package against SciPy."""

import timeit
from collections.abc import Callable
from pathlib import Path

import byparts
import numpy as np
from measure import compare
from scipy.integrate import simpson  # type: ignore[import]


def seconds(call: Callable[[], object], size: int) -> float:
    calls = 1 + 100_000 // size
    return min(timeit.repeat(call, number=calls, repeat=9)) / calls


def python(_scratch: Path) -> None:
    table = byparts.table("optimised-6")
    for size, target in [(100, 1), (2**22, 5)]:
        y = np.random.default_rng(1).random(size)
        ours, theirs = seconds(lambda: byparts.integrate(y, dx=0.1), size), seconds(
            lambda: simpson(y, dx=0.1), size
        )
        compare(f"byparts.integrate, {size} samples", "SciPy's simpson", ours, theirs, target)
    for shape in [(100,), (2**22,), (512, 512)]:
        u, matrix = np.random.default_rng(1).random(shape), table.matrix(shape[0], 0.1)
        ours, theirs = seconds(lambda: byparts.derivative(table, u, 0.1, 0), u.size), seconds(
            lambda: matrix @ u, u.size
        )
        compare(f"byparts.derivative, shape {shape}", "SciPy's sparse product", ours, theirs, 1)
