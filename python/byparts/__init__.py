"""Exact summation-by-parts operators and end-corrected trapezoid rules, for NumPy.

`integrate`, `cumulative_integral` and `derivative` work on arrays. `table`, `rule` and `operator` give tables;
`verify`, `verify_matrices` and `audit` judge them; and `emit` writes them as source code.
"""

from ._arrays import cumulative_integral, derivative, integrate
from ._commands import Impossible, Undecided, audit, emit, operator, rule, tables, verify, verify_matrices
from ._core import version as __version__
from ._reports import Audit, Report
from ._table import Table, table

__all__ = [
    "Audit",
    "Impossible",
    "Report",
    "Table",
    "Undecided",
    "__version__",
    "audit",
    "cumulative_integral",
    "derivative",
    "emit",
    "integrate",
    "operator",
    "rule",
    "table",
    "tables",
    "verify",
    "verify_matrices",
]
