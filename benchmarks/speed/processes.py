"""Running spellbench in processes of its own, on one thread."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"], "1")


class Workspace:
    """A folder to run in. Unless it is given a `cache`, it has one of its own, which is empty at first."""

    def __init__(self, folder: Path, cache: Path | None = None) -> None:
        self.folder = folder
        self._environment = os.environ | {"SPELLBENCH_CACHE": str(cache or self.folder / "cache"), **_ONE_THREAD}

    def python(self, *arguments: str) -> str:
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=self.folder, env=self._environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr[-2000:])
        return done.stdout

    def seconds(self, arguments: Sequence[str]) -> float:
        started = time.perf_counter()
        self.python("-m", "spellbench", *arguments)
        return time.perf_counter() - started
