"""The error of each kind of operator on a wave of four wavelengths, in the H norm."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from assembled import Array, Assembled, largest_error, size
from scipy.sparse import bmat, csr_matrix, identity  # type: ignore[import]

WAVE_NUMBER = 8 * np.pi


def advection(grid: Assembled, k: float = WAVE_NUMBER, steps: int = 20) -> float:
    """u_t + u_x = 0, with a penalty at the inflow. `steps` is for each node."""
    x, weights = grid.x[0], grid.weights[0]
    inflow = (x == 0) / weights
    system = csr_matrix(-grid.backward_derivative() - np.diag(inflow))
    return largest_error(system, np.exp(1j * k * x), inflow, k, steps * len(x), weights)


def second_order_wave(grid: Assembled) -> float:
    """u_tt = (b u_x)_x + f with the flux given at both ends; b = 1 + sin(3 x + 1) / 2 if it may vary."""
    x, weights, k = grid.x[0], grid.weights[0], WAVE_NUMBER
    swing = 0.5 if "M" in grid.table else 0
    b, u = 1 + swing * np.sin(3 * x + 1), np.exp(1j * k * x)
    force = (k**2 * (b - 1) - 3j * k * swing * np.cos(3 * x + 1)) * u
    force[[0, -1]] += np.array([-1, 1]) * (1j * k * b * u / weights)[[0, -1]]
    system = bmat(
        [[None, identity(len(x))], [csr_matrix(-grid.stiffness(b) / weights[:, None]), None]]
    ).tocsr()
    start, forcing = np.concatenate([u, -1j * k * u]), np.concatenate([0 * u, force])
    return largest_error(system, start, forcing, k, 20 * len(x), weights)


def staggered_wave(grid: Assembled) -> float:
    """u_t + v_x = 0 on the nodes and v_t + u_x = 0 on the dual grid, with v given at both ends."""
    to_dual, k = grid.matrix(("D_dual", "Q_dual"), 1, 1, 0), WAVE_NUMBER
    adjoint = to_dual.T * grid.weights[1] / grid.weights[0][:, None]
    start = np.exp(1j * k * np.concatenate(grid.x))
    forcing, last = 0 * start, len(grid.x[0]) - 1
    forcing[[0, last]] = np.array([1, -1]) * start[[0, last]] / grid.weights[0][[0, last]]
    system = bmat([[None, csr_matrix(adjoint)], [csr_matrix(-to_dual), None]]).tocsr()
    return largest_error(system, start, forcing, k, 20 * len(grid.x[0]), np.concatenate(grid.weights) / 2)


def interpolated_wave(grid: Assembled) -> float:
    """Not a run: the wave is taken from each grid to the other."""
    down = grid.matrix(("I_f2c", "I_f2c"), 0, 0, 1)
    up = down.T * grid.weights[0] / grid.weights[1][:, None]
    coarse, fine = (np.exp(1j * WAVE_NUMBER * x) for x in grid.x)
    return size(np.concatenate([down @ fine - coarse, up @ coarse - fine]), np.concatenate(grid.weights) / 2)


RUNS: dict[str, Callable[[Assembled], float]] = {
    "first-derivative": advection,
    "upwind": advection,
    "second-derivative": second_order_wave,
    "variable-second-derivative": second_order_wave,
    "staggered": staggered_wave,
    "interpolation": interpolated_wave,
}


def errors(path: Path, intervals: tuple[int, ...] = (100, 200, 400)) -> list[float]:
    grids = [Assembled(path, n + 1) for n in intervals]
    return [RUNS[grid.table["kind"]](grid) for grid in grids]
