"""The memory of processes: measuring it, and saving time on it."""

import gc
import re
import sys
import threading
from contextlib import suppress
from pathlib import Path

_THIS_PROCESS = Path("/proc/self")
_SAMPLED_EVERY = 0.01  # seconds


class _Sampler:
    """For a system that cannot reset its record of a process's peak. That record counts only if it rises."""

    def __init__(self) -> None:
        import psutil

        self._process, self._earlier_peak, self._most = psutil.Process(), _recorded_peak(), 0.0
        self.is_over = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def peak(self) -> float:
        self._sample()
        recorded = _recorded_peak()
        return recorded if recorded > self._earlier_peak else self._most

    def _watch(self) -> None:
        while not self.is_over.wait(_SAMPLED_EVERY):
            self._sample()

    def _sample(self) -> None:
        self._most = max(self._process.memory_info().rss / 2**20, self._most)


_sampler: _Sampler | None = None


def forget_peak() -> None:
    global _sampler
    if _sampler is not None:
        _sampler.is_over.set()
    try:
        (_THIS_PROCESS / "clear_refs").write_text("5")
        _sampler = None
    except OSError:  # only Linux can
        _sampler = _Sampler()


def peak_megabytes() -> float:
    """Since `forget_peak`."""
    return _recorded_peak() if _sampler is None else _sampler.peak()


def _recorded_peak() -> float:
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 2**20
    if sys.platform == "linux" and (peak := re.search(r"VmHWM:\s*(\d+)", (_THIS_PROCESS / "status").read_text())):
        return int(peak[1]) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def volunteer_for_the_oom_killer() -> None:
    """So that the kernel ends a cell, and not the sweep that would record why."""
    with suppress(OSError):
        (_THIS_PROCESS / "oom_score_adj").write_text("1000")


def collect_garbage_seldom() -> None:
    """We make millions of tokens and few cycles: the default spends seconds on them."""
    gc.set_threshold(100_000)
