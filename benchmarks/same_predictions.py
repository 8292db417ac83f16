"""Whether two versions of spellbench made the same predictions, as they must after a change that only moves code.

Give each version the same `spellbench run` commands, with their output folders under one folder, and then:

python benchmarks/same_predictions.py BEFORE AFTER
"""

import sys
from math import isclose
from pathlib import Path

from spellbench.results.files import CELL_RESULT, read_predictions, read_results
from spellbench.results.record import Prediction


def are_same(first: Prediction, second: Prediction) -> bool:
    """Sums in another order may differ in their last digits."""
    if first["prediction"] != second["prediction"] or len(first["findings"]) != len(second["findings"]):
        return False
    return all(
        ours | {"score": 0} == theirs | {"score": 0} and isclose(ours["score"], theirs["score"], rel_tol=1e-6)
        for ours, theirs in zip(first["findings"], second["findings"], strict=True)
    )


def main(before: Path, after: Path) -> int:
    cells = sorted(file.parent.relative_to(before) for file in before.rglob(CELL_RESULT))
    changed = 0
    for cell in cells:
        [record], rows = read_results(before / cell / CELL_RESULT), read_predictions(before / cell)
        pairs = zip(rows, read_predictions(after / cell), strict=True)
        differing = sum(not are_same(*pair) for pair in pairs)
        findings = sum(len(row["findings"]) for row in rows)
        print(f"{record['model']:24} {len(rows):5} sentences {findings:5} findings {differing:5} differ")
        changed += bool(differing)
    print(f"{changed} of {len(cells)} cells differ")
    return int(bool(changed) or not cells)


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
