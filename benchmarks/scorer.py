"""The speed of `score`: the function, and the command from start to end.

SPELLBENCH_DATA=... python -m benchmarks.scorer

Each trial is a new process, so no sentence has been seen before. Times are the least CPU seconds of five trials.
"""

import os
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from spellbench.data.pair_sources import files
from spellbench.text.files import read_json_lines

from .speed.processes import Workspace

_TRIALS = 5
_SIDES = ("source", "target", "prediction")
_FUNCTION = """import sys, time
from spellbench import score
scheme, *paths = sys.argv[1:]
sides = [open(path, encoding="utf-8").read().split("\\n") for path in paths]
score(["a 1,", "a 1 ."], ["b 1,", "b 1 ."], ["c 1,", "c 1 ."], scheme)  # imports, and compiles the patterns
started = time.process_time()
score(*sides, scheme)
print(time.process_time() - started)"""
_COMMAND = """import sys, time
from spellbench.cli.main import main
scheme, source, target, prediction = sys.argv[1:]
assert main(["score", "--scheme", scheme, "--source", source, "--target", target, "--prediction", prediction]) == 0
print(time.process_time())"""
_PROGRAMS = {"score()": _FUNCTION, "command": _COMMAND}
Triples = list[tuple[str, ...]]


def _sets(data: Path) -> Iterator[tuple[str, Triples]]:
    rows = [row for _, row in read_json_lines(data / "reference" / "spellrueval-counts.jsonl")]
    for name, group in (("en-jfleg (tokenised)", "en-jfleg"), ("ru-spellrueval", "ru")):
        yield name, [tuple(row[side] for side in _SIDES) for row in rows if row["group"].startswith(group)]
    rng, docs = Random(0), files(str(data / "errors" / "en-docs-nonword"))
    pairs = [*docs.tuning, *docs.test]
    # A made-up system mends two errors in three, and changes one more word in a fifth of the sentences.
    outputs = (pair.target if rng.random() < 2 / 3 else pair.source for pair in pairs)
    outputs = (text.replace(" the ", " they ", 1) if rng.random() < 0.2 else text for text in outputs)
    yield "en-docs-nonword", [(pair.source, pair.target, text) for pair, text in zip(pairs, outputs, strict=True)]


def measure(folder: Path) -> Iterator[str]:
    workspace, paths = Workspace(folder), [folder / side for side in _SIDES]
    for name, triples in _sets(Path(os.environ["SPELLBENCH_DATA"])):
        for path, texts in zip(paths, zip(*triples, strict=True), strict=True):
            path.write_text("\n".join(texts), encoding="utf-8")
        for scheme, (way, program) in product(("exact", "spellrueval"), _PROGRAMS.items()):
            arguments = ["-c", program, scheme, *map(str, paths)]
            seconds = min(float(workspace.python(*arguments).split()[-1]) for _ in range(_TRIALS))
            yield f"{name}, {scheme}, {way}: {len(triples) / seconds:,.0f} sentences a second"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for line in measure(Path(scratch)):
            print(line, flush=True)
