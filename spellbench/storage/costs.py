"""How long something would have taken with an empty cache."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from .journal import clock


@dataclass
class Cost:
    uncached_seconds: float = 0.0  # spent outside the cache
    parts: dict[str, float] = field(default_factory=dict)  # what each cached part took when it was built

    @property
    def seconds(self) -> float:
        return self.uncached_seconds + sum(self.parts.values())


_open: list[Cost] = []


@contextmanager
def costed() -> Iterator[Cost]:
    cost, started = Cost(), clock()
    _open.append(cost)
    try:
        yield cost
    finally:
        _open.pop()
        cost.uncached_seconds += clock() - started


def charge(parts: Mapping[str, float], waited: float) -> None:
    """Count these parts, each once, in place of the time that fetching them took."""
    if _open:
        _open[-1].parts |= parts
        _open[-1].uncached_seconds -= waited
