"""Optimised operators beside published ones, in a real run: u_t + u_x = 0, a penalty at the inflow, and RK4."""

import json
from pathlib import Path

from measure import COMMAND, CORPUS, run
from runs import errors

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


def describe(name: str, path: Path) -> None:
    report = json.loads(run(COMMAND, "verify", path, "--json").output)
    wave = " ".join(f"{error:.2e}" for error in errors(path))
    print(
        f"{name}: norm {report['operator_norm']:.4f}, boundary error {report['boundary_error']:.5g}, wave {wave}"
    )


def operators(scratch: Path) -> None:
    for order, width, bound, published in CASES:
        request = f"operator --order {order} --width {width} --max-radius {bound}"
        made = run(COMMAND, *request.split(), "-o", scratch / "ours.json")
        describe(f"{request} ({made.seconds:.1f} s)", scratch / "ours.json")
        if (path := CORPUS / "published" / f"{published}.json").exists():
            describe(f"  {published}", path)
