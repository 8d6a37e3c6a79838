"""The matrices of a coefficient file on [0, 1], and a time-dependent run with them."""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def numbers(texts: list[str]) -> Array:
    return np.array([float(Fraction(text)) for text in texts])


class Assembled:
    """Both ends on n nodes. Side 1 is the second grid of a staggered pair or an interpolation."""

    def __init__(self, path: Path, n: int) -> None:
        self.table: dict[str, Any] = json.loads(path.read_text(), parse_float=str)
        nodes = self.half_line(self.table.get("nodes", ["0"]), 2 * n)
        span = nodes[n // 2] + nodes[(n - 1) // 2]
        halved = self.table["kind"] == "interpolation"
        dual = nodes / 2 if halved else self.half_line(self.table.get("dual_nodes", ["0", "1/2"]), n)
        self.h: float = 1 / span
        self.x = [
            np.concatenate([x[x < span / 2 + 1e-6], span - x[x < span / 2 - 1e-6][::-1]]) / span
            for x in (nodes, dual)
        ]
        second = self.table.get("dual_norm") or self.table.get("fine_norm") or self.table["norm"]
        self.weights: list[Array] = []
        for x, corner, step in zip(self.x, [self.table["norm"], second], [1, 0.5 if halved else 1]):
            left = np.pad(numbers(corner), (0, len(x) - len(corner)), constant_values=1)
            self.weights.append(left * left[::-1] * self.h * step)

    @staticmethod
    def half_line(listed: list[str], count: int) -> Array:
        first = numbers(listed)
        return np.concatenate([first, first[-1] + np.arange(1, count)])

    def left_end(self, names: tuple[str, str], to: int = 0, source: int = 0, step: float = 1) -> Array:
        """D for spacing 1, from the rows of D or of H D. Later rows are the stencil, with entries `step` apart."""
        stencil = numbers(self.table["interior"])
        place = (self.x[source] - self.x[to][:, None]) / (self.h * step) + (len(stencil) - 1) / 2
        d = np.zeros(place.shape)
        for k, value in enumerate(stencil):
            d[abs(place - k) < 1e-6] = value
        for i, row in enumerate(self.table.get(names[0]) or self.table[names[1]]):
            weight = 1 if names[0] in self.table else self.weights[to][i] / self.h
            d[i] = np.pad(numbers(row), (0, d.shape[1] - len(row))) / weight
        return d

    def matrix(self, names: tuple[str, str], derivative: int, to: int = 0, source: int = 0) -> Array:
        step = 0.5 if self.table["kind"] == "interpolation" else 1
        d = self.left_end(names, to, source, step)
        d[(len(d) + 1) // 2 :] = (-1) ** derivative * d[len(d) // 2 - 1 :: -1, ::-1]
        return np.asarray(d / self.h**derivative)

    def backward_derivative(self) -> Array:
        """D, or D_minus of an upwind pair."""
        if self.table["kind"] != "upwind":
            return self.matrix(("D", "Q"), 1)
        plus = self.weights[0][:, None] * self.left_end(("D_plus", "Q_plus")) / self.h
        minus = -plus.T
        minus[0, 0] -= 1
        minus[len(minus) // 2 :] = -plus[::-1, ::-1][len(minus) // 2 :]
        return np.asarray(minus / self.weights[0][:, None])

    def stiffness(self, b: Array) -> Array:
        """M(b), or M for a constant coefficient."""
        n = len(b)
        m = np.zeros((n, n))
        if "D2" in self.table:
            slope = numbers(self.table["boundary_derivative"]) / self.h
            m[0, : len(slope)] = -slope
            return np.asarray(m + m[::-1, ::-1] - self.weights[0][:, None] * self.matrix(("D2", "D2"), 2))
        for k in range(n):
            near = min(k, n - 1 - k)
            is_listed = near < len(self.table["M"])
            rows = self.table["M"][near] if is_listed else self.table["M_interior"]
            first = 0 if is_listed else near - len(rows) // 2
            for i, row in enumerate(rows):
                (m if k == near else m[::-1, ::-1])[first + i, first : first + len(row)] += b[k] * numbers(
                    row
                )
        return m / self.h


def size(error: Array, weights: Array) -> float:
    """In the H norm, of the real wave averaged over its phase."""
    return float(np.sqrt(weights @ abs(error[: len(weights)]) ** 2 / 2))


def largest_error(
    system: Any, start: Array, forcing: Array, frequency: float, steps: int, weights: Array
) -> float:
    """Up to t = 1, of RK4 on y' = system y + forcing exp(-i frequency t), which start exp(-i frequency t) solves."""

    def slope(y: Array, time: float) -> Array:
        return np.asarray(system @ y + forcing * np.exp(-1j * frequency * time))

    y, dt, largest = start, 1 / steps, 0.0
    for step in range(steps):
        a = slope(y, step * dt)
        b = slope(y + dt / 2 * a, (step + 0.5) * dt)
        c = slope(y + dt / 2 * b, (step + 0.5) * dt)
        y = y + dt / 6 * (a + 2 * b + 2 * c + slope(y + dt * c, (step + 1) * dt))
        largest = max(largest, size(y - start * np.exp(-1j * frequency * (step + 1) * dt), weights))
    return largest
