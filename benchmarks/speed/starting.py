"""`spellbench --help` beside a Python that does nothing."""

import sys
from collections.abc import Iterator
from pathlib import Path

from .measuring import SPELLBENCH, cost_of


def measure(folder: Path) -> Iterator[str]:
    commands = [*SPELLBENCH, "--help"], [sys.executable, "-c", "pass"]
    ours, bare = (min(cost_of(command, folder).seconds for _ in range(5)) for command in commands)
    yield f"spellbench --help {ours:.2f} s; Python alone {bare:.2f} s (target: 0.3 s)"
