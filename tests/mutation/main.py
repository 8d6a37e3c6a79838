"""`seed` writes a copy of the project with faults in the kernel. `run` tries the tests on each fault."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from faults import Fault, Seeder

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build-mutants"
SECONDS = 60
KERNEL = ("verifier/check/", "core/half_line.", "core/fields.")


def seed() -> list[Fault]:
    """Files that are current are left alone, so that they are not compiled again."""
    faults: list[Fault] = []
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for name in sorted(subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()):
        content, copy = (ROOT / name).read_bytes(), WORK / "source" / name
        if name.startswith(KERNEL):
            seeded = Seeder(Path(name).name, content.decode(), faults).seeded()
            content = f'#include "{WORK}/source/tests/mutation/switch.hpp"\n{seeded}'.encode()
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    return faults


def suite_passes(suite: str, fault: int) -> bool:
    words = ["prlimit", f"--as={4 << 30}", "--core=0", f"{WORK}/tests/{suite}_tests", "--abort-after=1"]
    environment = {**os.environ, "BYPARTS_FAULT": str(fault)}
    try:
        return subprocess.run(words, env=environment, capture_output=True, timeout=SECONDS).returncode == 0
    except subprocess.TimeoutExpired:
        return False


def tests_pass(fault: int) -> bool:
    return suite_passes("verifier", fault) and suite_passes("core", fault)


def harmless_faults() -> set[tuple[str, ...]]:
    lines = Path(__file__).with_name("harmless.txt").read_text().splitlines()
    return {tuple(line.strip().split(": ", 1)) for line in lines if line.startswith(" ")}


def run(faults: list[Fault]) -> int:
    if not tests_pass(-1):
        raise SystemExit("the tests fail without any fault")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(tests_pass, [fault.number for fault in faults]))
    harmless = harmless_faults()
    wrong = [(f, p) for f, p in zip(faults, passed) if p != ((f.file, f.change) in harmless)]
    for fault, unnoticed in wrong:
        complaint = "unnoticed" if unnoticed else "listed as harmless, but noticed"
        print(f"{fault.number} {complaint}, line {fault.line} of {fault.file}: {fault.change}")
    missed = sum(unnoticed for _, unnoticed in wrong)
    noticed = passed.count(False)
    print(f"{len(faults)} faults: {noticed} noticed, {sum(passed) - missed} harmless, {missed} unnoticed")
    return 1 if wrong else 0


if __name__ == "__main__":
    everything = seed()
    if sys.argv[1] == "run":
        sys.exit(run([everything[int(number)] for number in sys.argv[2:]] or everything))
