"""Timing of whole processes, and the lines of the report."""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "build" / "tests" / "bench"
COMMAND = ROOT / "build" / "byparts"
RELEASE = "2cebaff"
CORPUS = Path(os.environ.get("BYPARTS_CORPUS", ROOT.parent / "shared" / "corpus"))


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*words: str | Path, rounds: int = 1, allowed: tuple[int, ...] = (0,)) -> Run:
    """The fastest of some runs. The first gives the peak memory, through a wrapper that takes milliseconds."""

    def timed(*wrapper: str) -> tuple[float, str]:
        start = time.perf_counter()
        result = subprocess.run([*wrapper, *words], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if result.returncode not in allowed:
            raise SystemExit(f"{words[:6]} failed:\n{result.stderr}")
        return seconds, result.stdout

    with tempfile.NamedTemporaryFile("r") as usage:
        first = timed("time", "-q", "-f", "%M", "-o", usage.name)
        megabytes = int(usage.read()) / 1024
    seconds, output = min([first, *(timed() for _ in range(rounds - 1))])
    return Run(seconds, megabytes, output)


def earlier_command() -> Path | None:
    """Release 0.1, built from the history. A copy without the history has none."""
    folder = ROOT / "build-release-0.1"
    if not (folder / "source").exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
        if archive.returncode != 0:
            print("release 0.1 is not in the history, so it is not compared")
            return None
        (folder / "source").mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder / "source"], input=archive.stdout, check=True)
    subprocess.run(
        [folder / "source" / "scripts" / "run", "--version"], stdout=subprocess.DEVNULL, check=True
    )
    return folder / "source" / "build" / "byparts"


def best_time(action: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def compare(task: str, peer: str, ours: float, theirs: float, target: float | None = None) -> None:
    verdict = (
        "" if target is None else f"  (target {target:g}: {'met' if theirs / ours >= target else 'MISSED'})"
    )
    print(f"{task}: {ours:.3g} s; {peer}: {theirs:.3g} s; ratio {theirs / ours:.3g}{verdict}")
