"""Loading `cascade-counts` of en-wiki beside fitting it."""

import json
from collections.abc import Iterator
from pathlib import Path

from .processes import Workspace

_CELL = ["model=cascade-counts", "dataset=en-zesch"]
_LOADING = """import time
started = time.perf_counter()
from spellbench import load_model
load_model("saved")
print(time.perf_counter() - started)"""


def measure(folder: Path) -> Iterator[str]:
    workspace = Workspace(folder)
    whole = workspace.seconds(["train", *_CELL, "output=saved"])
    fitting = json.loads((folder / "saved" / "model.json").read_bytes())["learned_from"]["fit_seconds"]
    loading = float(workspace.python("-c", _LOADING))
    yield f"train takes {whole:.0f} s, of which {fitting:.0f} s is fitting"
    yield f"loading takes {loading:.1f} s, which is {loading / fitting:.3f} of fitting (target: 0.1)"
