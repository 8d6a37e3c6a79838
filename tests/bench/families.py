"""Each published table of a further kind on even nodes, beside ours of its order and width and no larger norm."""

import json
import math
from pathlib import Path

from measure import COMMAND, CORPUS, run
from runs import RUNS, errors


def families(scratch: Path) -> None:
    ours = scratch / "ours.json"
    for path in sorted([*CORPUS.glob("published/*.json"), *CORPUS.parent.glob("corpus-2/published/*.json")]):
        table = json.loads(path.read_text())
        if table["kind"] == "first-derivative" or table["kind"] not in RUNS or "nodes" in table:
            continue
        report = json.loads(run(COMMAND, "verify", path, "--json", allowed=(0, 3)).output)
        request = f"operator --kind {table['kind']} --order {table['order']} --width {report['width']}"
        if "operator_norm" in report:
            request += f" --max-radius {math.ceil(1000 * report['operator_norm'] + 0.1) / 1000}"
        if table.get("dual_nodes") == ["1/2"]:
            request += " --dual-grid centres"
        ours.unlink(missing_ok=True)
        run(COMMAND, *request.split(), "-o", ours, allowed=(0, 3))
        theirs = errors(path)
        ratios = (
            " ".join(f"{a / b:.2f}" for a, b in zip(errors(ours), theirs)) if ours.exists() else "none found"
        )
        print(f"{path.stem}: {' '.join(f'{error:.2e}' for error in theirs)}; {request}: {ratios}")
