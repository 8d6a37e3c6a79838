"""A table: its exact coefficients, and its grids and matrices."""

from __future__ import annotations

import html
import json
import os
import shutil
import warnings
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix  # type: ignore[import]

TEXT_FIELDS = ("kind", "name", "source", "singularity", "problem")


def exactly(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: item if key in TEXT_FIELDS else exactly(item) for key, item in value.items()}
    if isinstance(value, list):
        return [exactly(item) for item in value]
    return Fraction(value) if isinstance(value, str) else value


def sparse(terms: tuple[NDArray[Any], NDArray[Any], NDArray[Any]], rows: int, columns: int) -> csr_matrix:
    from scipy.sparse import csr_matrix

    return csr_matrix((terms[0], terms[1:]), shape=(rows, columns))


def count(n: int) -> int:
    if not isinstance(n, (int, np.integer)) or n < 0:
        raise ValueError(f"the number of points is a whole number that is not negative, unlike {n!r}")
    return int(n)


class Table:
    """A rule, a norm or an operator, for spacing 1. Make one with `table`, `rule` or `operator`.

    The fields of its coefficient file are attributes: `kind`, `order`, `weights`, `norm`, `interior`, `D`, `Q`
    and so on. Coefficients are Fractions. A table is verified before its first use on arrays.
    """

    def __init__(self, argument: bytes, content: bytes | None = None) -> None:
        self._argument = argument
        self._files = {} if content is None else {argument: content}
        self._coefficients = _core.Coefficients(argument, self._files)

    @cached_property
    def fields(self) -> dict[str, Any]:
        """All fields, with the boundary rows both as D and as Q = H D."""
        merged: dict[str, Any] = {}
        for text in self._coefficients.files():
            merged = {**merged, **json.loads(text), **merged}
        return dict(exactly(merged))

    @cached_property
    def _prepared(self) -> _core.Prepared:
        prepared = _core.Prepared(self._argument, self._files)
        for note in prepared.notes:
            warnings.warn(note, stacklevel=4)
        return prepared

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "fields" or name not in self.fields:
            raise AttributeError(f"this table has no field {name}")
        return self.fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.fields]

    def __reduce__(self) -> tuple[type[Table], tuple[bytes, bytes | None]]:
        return Table, (self._argument, self._files.get(self._argument))

    def to_json(self) -> str:
        """The coefficient file."""
        return self._coefficients.files()[0]

    def grid(self, a: float, b: float, n: int, *, second: bool = False) -> NDArray[np.float64]:
        """The n points of [a, b]; with `second`, those of the dual or the fine grid."""
        return _core.grid(self._prepared, a, b, count(n), second)

    def spacing(self, a: float, b: float, n: int) -> float:
        """The dx of `grid(a, b, n)`. On uneven nodes it is not (b - a) / (n - 1)."""
        return _core.spacing(self._prepared, a, b, count(n))

    def matrix(
        self,
        n: int,
        dx: float = 1.0,
        *,
        partner: bool = False,
        periodic: bool = False,
        coefficient: ArrayLike | None = None,
    ) -> csr_matrix:
        """The operator on n nodes. The keywords are those of `derivative`."""
        if coefficient is None and (partner or self.kind != "variable-second-derivative"):
            (terms, rows), columns = _core.matrix(self._prepared, count(n), dx, partner, periodic)
            return sparse(terms, rows, columns)
        b = np.broadcast_to(1 if coefficient is None else coefficient, count(n))
        if partner or np.iscomplexobj(b):
            raise ValueError("the coefficient of a matrix is real, and a partner takes none")
        return sparse(_core.variable_matrix(self._prepared, b.tolist(), dx, periodic), n, n)

    def norm_matrix(self, n: int, dx: float = 1.0, *, second: bool = False) -> csr_matrix:
        """H on n points; with `second`, that of the dual or the fine grid, whose own spacing dx then is."""
        return sparse(_core.norm_matrix(self._prepared, count(n), dx, second), n, n)

    def _heading(self) -> str:
        orders = [
            f", {key.replace('_', ' ')} {self.fields[key]}"
            for key in ("order", "boundary_order")
            if key in self.fields
        ]
        name = "".join(c if c.isprintable() else " " for c in self.fields.get("name", ""))
        return (f"{name}: " if name else "") + str(self.kind) + "".join(orders)

    def __repr__(self) -> str:
        if self.kind == "impossibility":
            return self._heading()
        arrays = self._coefficients.text(shutil.get_terminal_size((100, 24)).columns)
        return f"{self._heading()}\n\n{arrays.rstrip()}".replace(
            "--json has the fractions", "the fields are exact"
        )

    def _repr_html_(self) -> str:
        def cell(x: Fraction) -> str:
            is_short = abs(x.numerator) < 10**9 and x.denominator < 10**9
            return f"<td>{x if is_short else format(float(x), '.12g') + '&hellip;'}</td>"

        parts = [f"<p><b>{html.escape(self._heading())}</b></p>"]
        for name, array in self.fields.items():
            depth = (
                0 if not isinstance(array, list) or not array else 1 if isinstance(array[0], Fraction) else 2
            )
            blocks = array if name == "M" else [array] if depth == 2 else [[array]] if depth == 1 else []
            for k, rows in enumerate(blocks):
                lines = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
                parts.append(
                    f"<table><caption>{name}{f'[{k}]' if name == 'M' else ''}</caption>{lines}</table>"
                )
        return "".join(parts)


TableLike = Table | str | os.PathLike[str]


@lru_cache(maxsize=None)
def from_catalogue(name: str) -> Table:
    return Table(os.fsencode(name))


def table(source: TableLike) -> Table:
    """A table of the catalogue, such as "diag-3-6", or the one in a file of any format that `verify` reads."""
    if isinstance(source, Table):
        return source
    path = Path(source)
    if path.is_file():
        loaded = Table(os.fsencode(source))
        loaded._files[loaded._argument] = path.read_bytes()
        return loaded
    return from_catalogue(os.fspath(source))
