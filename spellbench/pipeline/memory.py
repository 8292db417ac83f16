"""The memory of processes: measuring it, and saving time on it."""

import gc
import re
import sys
from contextlib import suppress
from pathlib import Path

_THIS_PROCESS = Path("/proc/self")


def forget_peak() -> None:
    """Only Linux can."""
    with suppress(OSError):
        (_THIS_PROCESS / "clear_refs").write_text("5")


def peak_megabytes() -> float:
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
