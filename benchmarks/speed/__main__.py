"""Each speed target beside the outside tool, in one run. Nothing else should be running.

SPELLBENCH_DATA=... python -m benchmarks.speed [PART ...]
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from spellbench.pipeline.memory import collect_garbage_seldom

from . import correcting, correctors, estimating, neighbours, saving, scaling, starting, sweeping

PARTS: dict[str, Callable[[Path], Iterator[str]]] = {
    "start": starting.measure,
    "estimate": estimating.measure,
    "correct": correcting.measure,
    "neighbours": neighbours.measure,
    "joblib": sweeping.measure,
    "cascade": correctors.measure_cascade,
    "rescorer": correctors.measure_rescorer,
    "check": correctors.measure_check,
    "saving": saving.measure,
    "scale": scaling.measure,
}


def main(names: list[str]) -> None:
    if not set(names) <= PARTS.keys():
        sys.exit(f"{__doc__}\nThe parts are {', '.join(PARTS)}.")
    collect_garbage_seldom()
    for name in names or PARTS:
        with TemporaryDirectory() as folder:
            for line in PARTS[name](Path(folder)):
                print(f"{name:12}{line}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
