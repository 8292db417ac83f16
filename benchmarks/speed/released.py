"""The cascade and `check` beside those of the first release. Each is a process of its own, on one thread."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from .versions import Version

RELEASE = "01dad9e"
# It uses only what both versions have, and the settings that each one's cascade gives its rescorer.
_READING = """import sys, time
from spellbench.baselines.neural.scoring.causal import Gap
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.scoring.choosing import scorer_for
from spellbench.baselines.neural.settings import Pretrained
checkpoint, pairs, dtype, window = sys.argv[1:]
source = Pretrained(checkpoint, dtype=dtype, window=int(window), batch_tokens=1024)
scorer, gaps = scorer_for(load(source), source, 10), []
for line in open(pairs, encoding="utf-8").read().splitlines()[1:61]:
    words = line.split("\\t")[0].split()
    for at in (len(words) // 3, 2 * len(words) // 3):
        gaps.append(Gap(" ".join(words[:at]) + " ", [words[at], "then"], " " + " ".join(words[at + 1 :])))
scorer.log_scores(gaps[:4])
started = time.perf_counter()
scorer.log_scores(gaps)
print(len(gaps) / (time.perf_counter() - started))"""


def _versions(folder: Path) -> tuple[Version, Version]:
    return Version(folder, RELEASE), Version(folder, None)


def _data(name: str) -> str:
    return str(Path(os.environ["SPELLBENCH_DATA"], name).resolve())


def measure_cascade(folder: Path) -> Iterator[str]:
    inputs = [f"corpus.path={_data('corpora/en-wiki.txt.gz')}", f"dataset.path={_data('errors/en-zesch')}"]
    records = []
    for version in _versions(folder):
        version.seconds(["run", "model=cascade-light", "corpus=file", "dataset=file", *inputs, "output=run"])
        records += json.loads((version.folder / "run" / "results.json").read_bytes())["results"]
    before, now = (record["fit_seconds"] for record in records)
    yield f"cascade-light fits on en-wiki in {now:.0f} s, and did in {before:.0f}: {before / now:.1f} times (target: 2)"
    before, now = (record["sentences_per_second"] for record in records)
    yield f"it reads {now:.0f} sentences a second, and did {before:.0f}: {now / before:.1f} times (target: 4)"


def measure_rescorer(folder: Path) -> Iterator[str]:
    if "RESCORER" not in os.environ:
        yield "skipped: set RESCORER to a causal LM"
        return
    released, today = _versions(folder)
    reading = ["-c", _READING, os.environ["RESCORER"], _data("errors/en-zesch/train.tsv")]
    before = float(released.python(*reading, "float32", "48"))
    for dtype, target in (("auto", " (target: 2)"), ("float32", "")):
        now = float(today.python(*reading, dtype, "128"))
        yield f"dtype={dtype} reads {now:.1f} edits a second, and did {before:.1f}: {now / before:.1f} times{target}"


def measure_check(folder: Path) -> Iterator[str]:
    (folder / "letter.txt").write_text("We recieved teh letter yesterday.\n")
    command = ["check", str(folder / "letter.txt")]
    first, later = zip(
        *([v.seconds(command), min(v.seconds(command) for _ in range(2))] for v in _versions(folder)), strict=True
    )
    for use, (before, now), target in (("the first use", first, 2), ("a later use", later, 3)):
        yield f"{use} takes {now:.1f} s, and took {before:.1f}: {before / now:.1f} times as fast (target: {target})"
