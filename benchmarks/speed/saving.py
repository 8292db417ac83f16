"""Loading `cascade-counts` of en-wiki beside fitting it, and its speed beside commit 8083fea's."""

import json
from collections.abc import Iterator
from pathlib import Path

from .versions import Version

RELEASE = "8083fea"  # which had two candidate generators
_CELL = ["model=cascade-counts", "dataset=en-zesch"]
_LOADING = """import time
started = time.perf_counter()
from spellbench import load_model
load_model("saved")
print(time.perf_counter() - started)"""


def measure(folder: Path) -> Iterator[str]:
    released, today = Version(folder, RELEASE), Version(folder, None)
    whole = today.seconds(["train", *_CELL, "output=saved"])
    fitting = json.loads((today.folder / "saved" / "model.json").read_bytes())["learned_from"]["fit_seconds"]
    loading = float(today.python("-c", _LOADING))
    yield f"train takes {whole:.0f} s, of which {fitting:.0f} s is fitting"
    yield f"loading takes {loading:.1f} s, which is {loading / fitting:.3f} of fitting (target: 0.1)"

    def speed(version: Version) -> float:
        version.seconds(["run", *_CELL, "reuse=false", "overwrite=true", "output=run"])
        return float(
            json.loads((version.folder / "run" / "results.json").read_bytes())["results"][0]["sentences_per_second"]
        )

    before, now = map(max, zip(*([speed(released), speed(today)] for _ in range(3)), strict=True))
    yield f"it reads {now:.0f} sentences a second, and did {before:.0f}: {now / before:.2f} times (target: 1)"
