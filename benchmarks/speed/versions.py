"""Today's code and an earlier commit's, each in a process of its own, on one thread."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import time
from collections.abc import Sequence
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"], "1")


class Version:
    """Unless it is given a `cache`, it has one of its own, which is empty at first."""

    def __init__(self, folder: Path, commit: str | None, cache: Path | None = None) -> None:
        self.folder = folder / (commit or "today")
        self.folder.mkdir()
        self._environment = os.environ | {"SPELLBENCH_CACHE": str(cache or self.folder / "cache"), **_ONE_THREAD}
        if commit:
            archive = subprocess.run(["git", "archive", commit], cwd=_ROOT, capture_output=True, check=True).stdout
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(self.folder / "source", filter="data")
            shutil.move(self.folder / "source" / "spellbench", self.folder)
            for package in ("baselines", "conf"):
                shutil.move(self.folder / "source" / package, self.folder / "spellbench")

    def python(self, *arguments: str) -> str:
        """The folder that it runs in comes first on the path."""
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=self.folder, env=self._environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr[-2000:])
        return done.stdout

    def seconds(self, arguments: Sequence[str]) -> float:
        started = time.perf_counter()
        self.python("-m", "spellbench", *arguments)
        return time.perf_counter() - started
