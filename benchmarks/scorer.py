"""The speed of the SpellRuEval scheme on en-jfleg, beside that of splitting the same text into words.

SPELLBENCH_DATA=... python benchmarks/scorer.py
"""

import json
import os
import timeit
from pathlib import Path

from spellbench import score
from spellbench.evaluation.schemes import SCHEMES
from spellbench.text.files import read_lines


def main() -> None:
    rows = map(json.loads, read_lines(Path(os.environ["SPELLBENCH_DATA"], "reference", "spellrueval-counts.jsonl")))
    triples = [(row["source"], row["target"], row["prediction"]) for row in rows if row["group"].startswith("en-jfleg")]
    sources, targets, predictions = zip(*triples, strict=True)
    words = SCHEMES["spellrueval"].words
    scoring = min(timeit.repeat(lambda: score(sources, targets, predictions, "spellrueval"), number=1, repeat=9))
    splitting = min(timeit.repeat(lambda: [words(text) for row in triples for text in row], number=1, repeat=9))
    print(
        f"{len(triples) / scoring:,.0f} sentences a second, {scoring / splitting:.1f} times the cost of splitting them"
    )


if __name__ == "__main__":
    main()
