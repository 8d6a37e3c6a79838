"""Optimised operators beside published ones, in a real run: u_t + u_x = 0, a penalty at the inflow, and RK4."""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from measure import COMMAND, CORPUS, run
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Order, width, bound, and the best published operator of that order and width.
CASES = [
    (4, 6, "2.082", "mattsson-almquist-carpenter-2014-extended-d1-4"),
    (6, 6, "2.109", "sbplib-standard-d1-6"),
    (6, 8, "2.232", "mattsson-almquist-carpenter-2014-extended-d1-6"),
    (8, 8, "2.235", "sbplib-standard-d1-8"),
    (10, 11, "2.299", "sbplib-standard-d1-10"),
    (12, 15, "2.263", None),
    (8, 12, "2.3", None),
    (12, 20, "2.3", None),
    (14, 24, "2.3", None),
    (16, 28, "2.6", None),
    (20, 40, "2.6", None),
]


def operator_on(table: dict[str, Any], nodes: int) -> tuple[Array, Array]:
    """The diagonal of H, and D, for spacing 1."""

    def numbers(texts: list[str]) -> Array:
        return np.array([float(Fraction(text)) for text in texts])

    weights, stencil = np.ones(nodes), numbers(table["interior"])
    weights[: len(table["norm"])] = numbers(table["norm"])
    d = np.zeros((nodes, nodes))
    for k, value in enumerate(stencil):
        d += value * np.eye(nodes, k=k - len(stencil) // 2)
    for i, row in enumerate(table.get("D") or table["Q"]):
        d[i] = np.pad(numbers(row), (0, nodes - len(row))) / (weights[i] if "Q" in table else 1)
        d[-1 - i] = -d[i, ::-1]
    return weights * weights[::-1], d


def wave_error(table: dict[str, Any], intervals: int) -> float:
    """In the H norm, after four wavelengths have crossed [0, 1], with steps of h / 20."""
    weights, d = operator_on(table, intervals + 1)
    start = np.sin(8 * np.pi * np.linspace(0, 1, intervals + 1))
    dt = 1 / (20 * intervals)

    def slope(u: Array, time: float) -> Array:
        change: Array = -intervals * (d @ u)
        change[0] -= intervals * (u[0] + np.sin(8 * np.pi * time)) / weights[0]
        return change

    u = start
    for step in range(20 * intervals):
        a = slope(u, step * dt)
        b = slope(u + dt / 2 * a, (step + 0.5) * dt)
        c = slope(u + dt / 2 * b, (step + 0.5) * dt)
        u = u + dt / 6 * (a + 2 * b + 2 * c + slope(u + dt * c, (step + 1) * dt))
    return float(np.sqrt(weights @ (u - start) ** 2 / intervals))


def describe(name: str, path: Path) -> None:
    report = json.loads(run(COMMAND, "verify", path, "--json").output)
    errors = " ".join(f"{wave_error(json.loads(path.read_text()), n):.2e}" for n in [100, 200, 400])
    print(
        f"{name}: norm {report['operator_norm']:.4f}, boundary error {report['boundary_error']:.5g}, wave {errors}"
    )


def operators(scratch: Path) -> None:
    for order, width, bound, published in CASES:
        request = f"operator --order {order} --width {width} --max-radius {bound}"
        made = run(COMMAND, *request.split(), "-o", scratch / "ours.json")
        describe(f"{request} ({made.seconds:.1f} s)", scratch / "ours.json")
        if (path := CORPUS / "published" / f"{published}.json").exists():
            describe(f"  {published}", path)
