"""The commands. Their options are keywords: `--max-radius 2.3` is `max_radius=2.3`, a flag is True, and a list
repeats an option or joins its values."""

import json
import os
import warnings
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._reports import Audit, Report
from ._table import Table, TableLike

Files = dict[bytes, bytes]


class Impossible(ValueError):
    """No such table exists. `verify(error.certificate)` checks the proof."""

    def __init__(self, message: str, certificate: Table | None = None) -> None:
        super().__init__(message)
        self.certificate = certificate


class Undecided(RuntimeError):
    """A search ended with neither a table nor a proof that there is none."""


class Outcome(NamedTuple):
    exit_code: int
    printed: str
    report: str
    told: list[str]


def words(value: Any, files: Files) -> list[bytes]:
    if isinstance(value, Table):
        # Two tables of one call may have one name.
        while files.get(name := value._argument, content := value._files.get(name)) != content:
            value = Table(b"other " + name, content)
        files.update(value._files)
        return [name]
    if isinstance(value, dict):
        return [os.fsencode(f"{key}={item}") for key, item in value.items()]
    if isinstance(value, (list, tuple, range, np.ndarray)):
        return [word for item in value for word in words(item, files)]
    return [os.fsencode(value if isinstance(value, (str, bytes, os.PathLike)) else str(value))]


def run(command: str, options: dict[str, Any], files: Files | None = None) -> Outcome:
    files = dict(files or {})
    keywords = {key.rstrip("_"): words(value, files) for key, value in options.items() if value is not None}
    exit_code, printed, report, told = _core.run(command.split(), keywords, files)
    outcome = Outcome(
        exit_code,
        printed.decode(errors="replace"),
        report.decode(errors="replace"),
        [line.decode(errors="replace") for line in told],
    )
    if exit_code == 2:
        raise ValueError(outcome.told[-1])
    if exit_code == 3 and not printed:
        raise Undecided(outcome.told[-1])
    return outcome


def run_for_json(command: str, options: dict[str, Any], files: Files | None = None) -> Outcome:
    if options.get("output") is not None:
        raise ValueError("the result is returned, so there is no output; write it to a file yourself")
    return run(command, {**options, "json": True}, files)


def pass_on(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note.removeprefix("warning: "), stacklevel=4)


def derived(command: str, options: dict[str, Any]) -> Any:
    is_latex = options.get("latex")
    outcome = run(command, options) if is_latex else run_for_json(command, options)
    name = f"{command}.json".encode()
    if outcome.exit_code == 1:
        raise Impossible(outcome.told[-1], Table(name, outcome.printed.encode()) if outcome.printed else None)
    pass_on(outcome.told)
    if options.get("family"):
        return outcome.printed if is_latex else json.loads(outcome.printed)
    return Table(name, outcome.printed.encode())


def rule(order: int | None = None, **options: Any) -> Any:
    """Derives the end weights of a trapezoid rule, as a Table: `rule(order=20, nonnegative=True)`.

    Raises Impossible or Undecided if there is none. With `family=True` it gives the command's JSON.
    """
    return derived("rule", {"order": order, **options})


def operator(order: int | None = None, **options: Any) -> Any:
    """Derives an operator, as `rule` does a rule: `operator(order=6, pin={"Q[0][5]": 0})`. `--with` is `with_`."""
    return derived("operator", {"order": order, **options})


def tables() -> list[dict[str, Any]]:
    """The entries of the catalogue, with their measures."""
    return list(json.loads(run_for_json("tables list", {}).printed))


def judged(options: dict[str, Any], files: Files) -> Report:
    outcome = run_for_json("verify", options, files)
    fields = json.loads(outcome.printed)
    if isinstance(fields, list):
        raise ValueError(f"there are {len(fields)} tables; verify takes one, and audit any number")
    return Report(fields, outcome.report)


def verify(table: TableLike, **options: Any) -> Report:
    """Certifies or refutes a table, a file or an entry of the catalogue: `verify("appendix.tex", order=6)`."""
    return judged({**options, "TABLE": table}, {})


def matrix_market(matrix: Any) -> bytes:
    if hasattr(matrix, "tocoo"):
        terms = matrix.tocoo(copy=True)
        terms.sum_duplicates()
        shape, rows, columns, values = terms.shape, terms.row, terms.col, terms.data
    else:
        dense = np.asarray(matrix)
        if dense.ndim not in (1, 2):
            raise ValueError(f"a matrix has two dimensions, or one for a diagonal, not {dense.ndim}")
        dense = dense.reshape(len(dense), -1)
        shape, (rows, columns) = dense.shape, np.nonzero(dense)
        values = dense[rows, columns]
    if values.dtype.kind not in "iufO":
        raise ValueError("the matrices must be real")
    # A float counts as the shortest decimal that gives it, and single precision for the digits that it is sure of.
    is_single = values.dtype.kind == "f" and values.dtype.itemsize < 8
    texts = [x if isinstance(x, Fraction) else f"{x:.7g}" if is_single else str(x) for x in values]
    lines = [f"{i + 1} {j + 1} {text}\n" for i, j, text in zip(rows, columns, texts)]
    return f"%%MatrixMarket matrix coordinate real general\n{shape[0]} {shape[1]} {len(lines)}\n{''.join(lines)}".encode()


def verify_matrices(H: Any, D: Any, **options: Any) -> Report:
    """Judges a norm and a first derivative that a program has assembled: `assert verify_matrices(H, D, order=4)`.

    They may be dense or sparse, and of floats or Fractions. H may be its diagonal alone.
    """
    return judged(
        {**options, "TABLE": ["H", "D"], "matrices": True}, {b"H": matrix_market(H), b"D": matrix_market(D)}
    )


def audit(*paths: str | os.PathLike[str], **options: Any) -> Audit:
    """Finds every table in files or folders of source code, and judges it: `audit("src", sarif="found.sarif")`."""
    outcome = run_for_json("audit", {**options, "PATH": paths})
    return Audit(json.loads(outcome.printed), outcome.report, outcome.exit_code)


def emit(table: TableLike, to: str | None = None, **options: Any) -> str:
    """Verifies a table, and gives it as source code: `emit("diag-3-6", to="fortran")`. `--as` is `as_`.

    With `output` it writes the code there, and gives an empty text.
    """
    outcome = run("emit", {**options, "TABLE": table, "to": to})
    if outcome.exit_code != 0:
        raise ValueError(outcome.told[-1])
    pass_on(outcome.told)
    return outcome.printed
