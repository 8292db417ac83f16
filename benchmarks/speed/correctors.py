"""The cascade, its rescorer and `check`. Each is a process of its own, on one thread."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from .processes import Workspace

# These are the settings that the cascade gives its rescorer.
_READING = """import sys, time
from spellbench import Gap
from spellbench.baselines.neural.loading.checkpoints import load
from spellbench.baselines.neural.scoring.choosing import scorer_for
from spellbench.baselines.neural.settings import Pretrained
checkpoint, pairs, dtype = sys.argv[1:]
source = Pretrained(checkpoint=checkpoint, dtype=dtype, batch_tokens=1024)
scorer, gaps = scorer_for(load(source), source, 10), []
for line in open(pairs, encoding="utf-8").read().splitlines()[1:61]:
    words = line.split("\\t")[0].split()
    for at in (len(words) // 3, 2 * len(words) // 3):
        gaps.append(Gap(" ".join(words[:at]) + " ", [words[at], "then"], " " + " ".join(words[at + 1 :])))
scorer.log_scores(gaps[:4])
started = time.perf_counter()
scorer.log_scores(gaps)
print(len(gaps) / (time.perf_counter() - started))"""


def _data(name: str) -> str:
    return str(Path(os.environ["SPELLBENCH_DATA"], name).resolve())


def measure_cascade(folder: Path) -> Iterator[str]:
    inputs = [f"corpus.path={_data('corpora/en-wiki.txt.gz')}", f"dataset.path={_data('errors/en-zesch')}"]
    Workspace(folder).seconds(["run", "model=cascade-light", *inputs, "output=run"])
    [record] = json.loads((folder / "run" / "results.json").read_bytes())["results"]
    yield f"cascade-light fits on en-wiki in {record['fit_seconds']:.0f} s"
    yield f"it reads {record['sentences_per_second']:.0f} sentences a second"


def measure_rescorer(folder: Path) -> Iterator[str]:
    if "RESCORER" not in os.environ:
        yield "skipped: set RESCORER to a causal LM"
        return
    reading = ["-c", _READING, os.environ["RESCORER"], _data("errors/en-zesch/train.tsv")]
    for dtype in ("auto", "float32"):
        yield f"dtype={dtype} reads {float(Workspace(folder).python(*reading, dtype)):.1f} edits a second"


def measure_check(folder: Path) -> Iterator[str]:
    (folder / "letter.txt").write_text("We recieved teh letter yesterday.\n")
    command = ["check", str(folder / "letter.txt")]
    first, *later = (Workspace(folder).seconds(command) for _ in range(3))
    yield f"the first use takes {first:.1f} s, and a later one {min(later):.1f}"
