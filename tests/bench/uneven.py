"""The catalogue's operators on uneven nodes beside the best published ones: waves that the search never saw, and runs."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from assembled import Array, Assembled
from measure import COMMAND, CORPUS, run
from runs import advection

RIVALS = {
    "uneven-4": "mattsson-almquist-carpenter-2014-optimal-d1-4",
    "uneven-6": "mattsson-almquist-carpenter-2014-optimal-d1-6",
    **{f"uneven-{order}": f"sbplib-noneq-accurate-d1-{order}" for order in (8, 10, 12)},
    **{f"uneven-upwind-{order}": f"mattsson-niemela-winters-2026-upwind-{order}" for order in (4, 6, 7, 9)},
}
GRIDS = (45, 77, 128, 203, 300)
WAVE_NUMBERS = np.geomspace(0.115, 0.77, 13)


def steady_error(grid: Assembled) -> float:
    x, weights = grid.x[0], grid.weights[0]
    inflow = (x == 0) / weights
    system = grid.backward_derivative() + np.diag(inflow)
    waves = [
        np.linalg.solve(system + 1j * k * np.eye(len(x)), inflow) - np.exp(-1j * k * x)
        for k in WAVE_NUMBERS * (len(x) - 1)
    ]
    return float(np.exp(np.mean([np.log(weights @ abs(error) ** 2) / 2 for error in waves])))


def acoustics(grid: Assembled, k: float = 10 * np.pi) -> float:
    """p_t + div v = 0 and v_t + grad p = 0 on a curved grid, with the incoming characteristic given.

    The gradient takes D_plus and the divergence D_minus, so that the energy cannot grow.
    """
    minus, s = grid.backward_derivative(), grid.x[0]
    plus = -minus[::-1, ::-1]
    xi, eta = np.meshgrid(s, s, indexing="ij")
    x, y = xi + 0.08 * np.sin(np.pi * eta + 0.4), eta + 0.08 * np.sin(np.pi * xi + 1.1)
    x_eta, y_xi = 0.08 * np.pi * np.cos(np.pi * eta + 0.4), 0.08 * np.pi * np.cos(np.pi * xi + 1.1)
    jacobian = 1 - x_eta * y_xi
    normals = np.array([[1 + 0 * x, -x_eta], [-y_xi, 1 + 0 * x]])
    direction = np.array([1, np.cos(0.6), np.sin(0.6)])[:, None, None]
    phase = k * (direction[1] * x + direction[2] * y)

    def slope(state: Array, time: float) -> Array:
        p, flux = state[0], (normals * state[1:]).sum(axis=1)
        gradient = normals[0] * (plus @ p) + normals[1] * (p @ plus.T)
        change = -np.concatenate([[minus @ flux[0] + flux[1] @ minus.T], gradient])
        for axis in (0, 1):
            for end, sign in ((0, -1), (-1, 1)):
                side: Any = (..., end, slice(None)) if axis == 0 else (..., end)
                normal = sign * normals[axis][side]
                length = np.hypot(*normal)
                error = state[side] - direction[:, 0] * np.cos(phase[side] - k * time)
                incoming = (length * error[0] - (normal * error[1:]).sum(axis=0)) / (2 * grid.weights[0][0])
                change[side] -= np.concatenate([[incoming], -normal / length * incoming])
        return np.asarray(change / jacobian)

    steps = 30 * len(s)
    state, dt, largest = direction * np.cos(phase), 0.75 / steps, 0.0
    weights = np.outer(grid.weights[0], grid.weights[0]) * jacobian
    for step in range(steps):
        a = slope(state, step * dt)
        b = slope(state + dt / 2 * a, (step + 0.5) * dt)
        c = slope(state + dt / 2 * b, (step + 0.5) * dt)
        state = state + dt / 6 * (a + 2 * b + 2 * c + slope(state + dt * c, (step + 1) * dt))
        if step % 20 == 0:
            error = state - direction * np.cos(phase - k * (step + 1) * dt)
            largest = max(largest, float(np.sqrt((weights * error**2).sum())))
    return largest


def ratios(errors: list[list[float]]) -> str:
    return " ".join(f"{ours / theirs:.2f}" for ours, theirs in errors)


def uneven(scratch: Path) -> None:
    for name, rival in RIVALS.items():
        paths = [scratch / "ours.json", CORPUS / "published" / f"{rival}.json"]
        run(COMMAND, "tables", "show", name, "-o", paths[0])
        reports = [json.loads(run(COMMAND, "verify", path, "--json").output) for path in paths]
        norms = [
            report["operator_norm"] / Assembled(path, 201).h / 200 for report, path in zip(reports, paths)
        ]
        print(f"{name} against {rival}: norm {norms[0]:.3f} against {norms[1]:.3f}")
        print(f"  wave error {reports[0]['wave_error']:.2e} against {reports[1]['wave_error']:.2e}")
        steady = [[steady_error(Assembled(path, n)) for path in paths] for n in GRIDS]
        print(f"  other waves, on {GRIDS} nodes: {ratios(steady)}")
        runs = [[advection(Assembled(path, n), steps=100) for path in paths] for n in (51, 101, 201)]
        print(f"  advection, on 51, 101 and 201 nodes: {ratios(runs)}")
        runs = [[acoustics(Assembled(path, n)) for path in paths] for n in (51, 81)]
        print(f"  acoustics, on 51^2 and 81^2 nodes: {ratios(runs)}")
