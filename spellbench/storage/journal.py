"""Slow work that is written down as it is done, so that a cell that was killed need not do it again."""

import json
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from .digests import digest

log = logging.getLogger(__name__)
T = TypeVar("T")


class _Journal:
    """A line for each piece of work: its key, the seconds that it took, and its result."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.earlier: dict[str, tuple[float, Any]] = {}
        with suppress(OSError):
            for line in path.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a kill may have cut the line short
                    key, seconds, result = json.loads(line)
                    self.earlier[key] = float(seconds), result

    def add(self, key: str, seconds: float, result: object) -> None:
        # A journal that cannot be written costs only the chance to resume.
        with suppress(OSError), self.path.open("a", encoding="ascii") as file:
            file.write("\n" + json.dumps([key, seconds, result]))


_journal: _Journal | None = None
_seconds_saved = 0.0


@contextmanager
def keeping_journal(path: Path) -> Iterator[None]:
    """The file is removed when the block ends well, and is read again otherwise."""
    global _journal
    _journal = _Journal(path)
    if _journal.earlier:
        log.info("resuming from the sentences that were scored before (%s)", path.parent)
    try:
        yield
        path.unlink(missing_ok=True)
    finally:
        _journal = None


def journalled(inputs: object, work: Callable[[], T]) -> T:
    """`inputs` must hold all that `work` depends on beside the cell's settings. Its result must survive JSON."""
    global _seconds_saved
    if _journal is None:
        return work()
    if (key := digest(inputs)) in _journal.earlier:
        seconds, earlier = _journal.earlier[key]
        _seconds_saved += seconds
        return cast(T, earlier)
    started = time.perf_counter()
    result = work()
    _journal.add(key, time.perf_counter() - started, result)
    return result


def clock() -> float:
    """In seconds. Work from the journal counts as long as it first took, so that resuming makes no model look fast."""
    return time.perf_counter() + _seconds_saved
