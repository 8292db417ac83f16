"""Progress on standard error: a bar on a terminal, and otherwise a line now and then."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from tqdm import tqdm

log = logging.getLogger(__name__)
Item = TypeVar("Item")
_LINE_EVERY = 30.0  # seconds
_steps: list["Step"] = []  # those under way, the innermost last


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


class Step:
    """Some work that may take long."""

    def __init__(self, description: str, total: int | None = None, unit: str = "", bar: "tqdm | None" = None) -> None:
        self._description, self._total, self._unit, self._bar = description, total, unit, bar
        self._started, self.done = time.monotonic(), 0

    def update(self, more: int = 1) -> None:
        self.done += more
        if self._bar is not None:
            self._bar.update(more)

    def describe(self, description: str) -> None:
        self._description = description
        if self._bar is not None:
            self._bar.set_description(description)

    @property
    def is_shown(self) -> bool:
        return self._bar is not None and not self._bar.disable

    def __str__(self) -> str:
        seconds = time.monotonic() - self._started
        if not self.done:
            count = f"0 of {self._total:,} {self._unit}, " if self._total else ""
            return f"{self._description}: {count}{duration(seconds)} so far"
        if not self._total:
            return f"{self._description}: {self.done:,} {self._unit} in {duration(seconds)}"
        left = duration(seconds * max(0, self._total - self.done) / self.done)
        return f"{self._description}: {self.done:,} of {self._total:,} {self._unit}, about {left} left"


@contextmanager
def progress_bar(description: str, total: int | None, unit: str) -> Iterator[Step]:
    from tqdm import tqdm

    bar = tqdm(desc=description, total=total, unit=f" {unit}", unit_scale=True, leave=False, disable=None)
    with bar, _under_way(Step(description, total, unit, bar)) as step:
        yield step


def in_batches(sentences: Sequence[Item], size: int, description: str) -> Iterator[Sequence[Item]]:
    with progress_bar(description, len(sentences), "sentences") as bar:
        for start in range(0, len(sentences), size):
            yield sentences[start : start + size]
            bar.update(min(size, len(sentences) - start))


@contextmanager
def long_step(description: str) -> Iterator[None]:
    """For work that cannot be counted."""
    with _under_way(Step(description)):
        yield


@contextmanager
def repeating(action: Callable[[], None], seconds: float) -> Iterator[None]:
    """Calls `action` from another thread, which has ended when the block has."""
    finished = threading.Event()

    def repeat() -> None:
        while not finished.wait(seconds):
            action()

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


@contextmanager
def _under_way(step: Step) -> Iterator[Step]:
    _steps.append(step)
    try:
        if len(_steps) > 1:
            yield step
        else:
            with repeating(_report, _LINE_EVERY):
                yield step
    finally:
        _steps.remove(step)


def _report() -> None:
    steps = list(_steps)
    if steps and not any(step.is_shown for step in steps):
        log.info("%s", next((step for step in steps if step.done), steps[-1]))
