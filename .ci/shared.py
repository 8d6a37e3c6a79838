"""Holds the command to the reference material in a folder: tables, sources, samples and the paper's errors."""

import csv
import json
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

COMMAND = Path(__file__).resolve().parent.parent / "build" / "byparts"
STATUS = {"exact": 0, "rounded": 0, "refuted": 1, "consistent": 3, "error": 2}
ARRAYS = ["nodes", "weights", "norm", "interior", "D", "Q", "D_plus", "D_minus", "Q_plus", "Q_minus", "D2"]


def run(*arguments: str | Path) -> tuple[int, Any]:
    result = subprocess.run([COMMAND, *arguments, "--json"], capture_output=True, text=True, check=False)
    return result.returncode, json.loads(result.stdout) if result.stdout else {"verdict": result.stderr}


def rows_of(path: Path) -> list[list[str]]:
    with path.open() as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def entries(path: Path) -> dict[tuple[str, int, int], Fraction]:
    table = json.loads(path.read_text(), parse_float=str)
    return {
        (field, i, j): Fraction(text)
        for field in ARRAYS
        for i, row in enumerate(table.get(field, []))
        for j, text in enumerate(row if isinstance(row, list) else [row])
    }


def corpus(folder: Path, repaired: Path) -> Iterator[tuple[str, bool]]:
    for name, verdicts, mended, note in rows_of(folder / "EXPECTED.tsv"):
        repaired.unlink(missing_ok=True)
        status, report = run("verify", folder / name, "--repair", repaired)
        verdict = report["verdict"]
        as_expected = verdict in verdicts.split("|") and status == STATUS[verdict]
        yield f"{name} is {verdict}, not {verdicts}", as_expected
        if not name.startswith("faulty"):
            yield f"{name} is undecided", verdict != "consistent"
        if verdict == "rounded":
            tolerance = "1e-40" if report["enclosed"] else "0"
            yield f"the repair of {name} fails", run("verify", repaired, "--tolerance", tolerance)[0] == 0
        if "blame no single entry" in note:
            yield f"{name} has suspects", not report["suspects"]
        if mended != "-":
            ours, theirs = entries(repaired) if repaired.exists() else {}, entries(folder / mended)
            gap = max(abs(ours.get(key, Fraction()) - theirs.get(key, Fraction())) for key in ours | theirs)
            yield f"the repair of {name} is {float(gap):.1e} from {mended}", gap <= 1e-9


def inputs(folder: Path) -> Iterator[tuple[str, bool]]:
    for name, flags, verdict, order in rows_of(folder / "EXPECTED.tsv"):
        report = run("verify", folder / name, *flags.split())[1]
        yield f"{name} is {report['verdict']}", report["verdict"] == verdict and report["order"] == int(order)


def verdicts(folder: Path, repaired: Path) -> Iterator[tuple[str, bool]]:
    for name, flags, wanted, least, _ in rows_of(folder / "EXPECTED.tsv"):
        words = [] if flags == "-" else flags.split()
        status, report = run("verify", folder / name, *words, "--repair", repaired)
        verdict = "error" if status == STATUS["error"] else report["verdict"]
        yield f"{name} is {verdict}, not {wanted}", verdict in wanted.split("|") and status == STATUS[verdict]
        if status == 0:
            yield f"the repair of {name} is not exact", run("verify", repaired, "--exact")[0] == 0
        if least != "-":
            yield f"{name} holds on {report['grid_sizes']}", report["grid_sizes"]["least"] == int(least)


def further_kinds(folder: Path, repaired: Path) -> Iterator[tuple[str, bool]]:
    for name, wanted, _ in rows_of(folder / "EXPECTED.tsv"):
        repaired.unlink(missing_ok=True)
        status, report = run("verify", folder / name, "--repair", repaired)
        verdict = report["verdict"]
        yield f"{name} is {verdict}, not {wanted}", verdict in wanted.split("|") and status == STATUS[verdict]
        if repaired.exists():
            yield f"the repair of {name} does not pass", run("verify", repaired)[0] == 0


def sources(folder: Path) -> Iterator[tuple[str, bool]]:
    for name, wanted, _ in rows_of(folder / "EXPECTED.tsv"):
        status, report = run("audit", folder / name)
        found = ";".join(
            f"{one['kind']}:{one['claim']['order']}:{one['verdict']}" for one in report["tables"]
        )
        if wanted == "none refuted":
            yield f"{name} has {found}, with exit {status}", status == STATUS["consistent"]
        else:
            yield f"{name} has {found}, not {wanted}", found == wanted and not report["unchecked"]
            yield f"{name} is verified otherwise", run("verify", folder / name)[0] == status


def samples(folder: Path) -> Iterator[tuple[str, bool]]:
    for name, flags, wanted, _ in rows_of(folder / "EXPECTED.tsv"):
        status, result = run("integrate", folder / name, *shlex.split(flags))
        number, refusal, line = (part.strip(" or") for part in wanted.partition("refuse line"))
        if status == 0:
            holds = bool(number) and abs(result["integral"] / float(number) - 1) < 1e-11
        else:
            holds = status == 2 and bool(refusal) and f"{name}:{line}{':' * bool(line)}" in result["verdict"]
        yield f"{name} gives {result.get('integral', result.get('verdict'))}, not {wanted}", holds


def errors(path: Path) -> Iterator[tuple[str, bool]]:
    studies = {study: run("study", study)[1] for study in {row[0] for row in rows_of(path)}}
    for study, scheme, *wanted in rows_of(path):
        (ours,) = (result["error"] for result in studies[study] if result["scheme"] == scheme)
        close = all(abs(value / float(text) - 1) < 1e-6 for value, text in zip(ours, wanted, strict=True))
        yield f"the {study} errors of {scheme} are {ours}", close


def main(shared: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        repaired = Path(scratch) / "repaired.json"
        checks = [*corpus(shared / "corpus", repaired), *verdicts(shared / "verdicts", repaired)]
        checks += further_kinds(shared / "corpus-2", repaired)
    checks += [*inputs(shared / "inputs"), *sources(shared / "sources")]
    checks += samples(shared / "samples")
    checks += errors(shared / "paper" / "errors.tsv")
    failures = [complaint for complaint, holds in checks if not holds]
    print(
        *failures, f"reference material: {len(checks) - len(failures)} of {len(checks)} checks hold", sep="\n"
    )
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
