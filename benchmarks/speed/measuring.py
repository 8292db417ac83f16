"""Timing whole processes."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

SPELLBENCH = [sys.executable, "-m", "spellbench"]
# A child inherits its parent's peak, so a small process in between starts the one that is measured.
_METER = """import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - started, usage.ru_maxrss / 1024)
sys.exit(bool(status))"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def cost_of(command: Sequence[str], folder: Path) -> Cost:
    """With an empty cache."""
    environment = os.environ | {"SPELLBENCH_CACHE": mkdtemp(dir=folder)}
    done = subprocess.run([sys.executable, "-c", _METER, *command], env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-2000:])
    return Cost(*map(float, done.stdout.split()[-2:]))
