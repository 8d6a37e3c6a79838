"""Integrals and derivatives of samples. Arrays of doubles, real or complex, are read where they lie."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._table import TableLike
from ._table import table as load


def array(values: ArrayLike) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise ValueError("some samples are masked; fill them, or leave them out and give x")
    return np.asarray(values)


@lru_cache(maxsize=32, typed=True)
def rule_of_order(order: int) -> _core.Prepared:
    if not isinstance(order, (int, np.integer)) or abs(order) >= 2**31:
        raise ValueError(f"the order is a whole number within the limits, unlike {order!r}")
    return _core.Prepared(int(order))


def chosen(table: TableLike | None, order: int | None) -> _core.Prepared | None:
    if order is None:
        return None if table is None else load(table)._prepared
    if table is not None:
        raise ValueError("give order or table, not both")
    return rule_of_order(order)


def integrate(
    y: ArrayLike,
    x: ArrayLike | None = None,
    dx: float = 1.0,
    axis: int = -1,
    *,
    table: TableLike | None = None,
    order: int | None = None,
) -> Any:
    """The integral of samples along an axis, with the arguments of `scipy.integrate.simpson`.

    By default the rule has order 8, or less for under 7 samples, and no negative weight. `order` asks for another,
    and `table` for that table's own rule. `x` may be even, smoothly graded or irregular; with it, `dx` is not used.
    """
    return _core.integrate(chosen(table, order), array(y), None if x is None else array(x), dx, axis, False)[
        ()
    ]


def cumulative_integral(
    y: ArrayLike,
    x: ArrayLike | None = None,
    dx: float = 1.0,
    axis: int = -1,
    *,
    table: TableLike | None = None,
    order: int | None = None,
) -> NDArray[Any]:
    """The integral from the first sample to each, at the full order. It has the shape of y, and starts with 0."""
    return _core.integrate(chosen(table, order), array(y), None if x is None else array(x), dx, axis, True)


def derivative(
    table: TableLike,
    u: ArrayLike,
    dx: float = 1.0,
    axis: int = -1,
    *,
    partner: bool = False,
    periodic: bool = False,
    coefficient: ArrayLike | None = None,
) -> NDArray[Any]:
    """The table's operator along an axis of u, which holds values on `table.grid`.

    `partner` takes the other operator of a pair: D_minus, D_dual or I_c2f. With `periodic` the interior stencil
    serves every row. `coefficient` is the b of d/dx (b du/dx): one line, or an array like u.
    """
    loaded = load(table)
    if coefficient is None:
        return _core.apply(loaded._prepared, array(u), dx, axis, partner, periodic)
    if partner:
        raise ValueError("a partner takes no coefficient")
    return _core.apply_variable(loaded._prepared, array(coefficient), array(u), dx, axis, periodic)
