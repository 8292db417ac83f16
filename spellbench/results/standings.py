"""The one rule for best and tied.

Systems go in the order of their figure, as a mean over seeds. The first is the best, and every system that the paired
test does not find worse is tied with it. The rest are then ranked among themselves in the same way.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from ..evaluation.statistics import is_significant
from .record import is_better_higher
from .systems import System, paired_counts

BEST, TIE = "best", "tie"


def differ(first: System, second: System, metric: str) -> bool:
    return is_significant(*paired_counts(first, second), metric)


class Standings:
    """Of systems that had the same test. One that lacks the figure, or trained on the test text, takes no part.

    `differ` may be another verdict on two systems, such as one that is adjusted for many tests.
    """

    def __init__(
        self, systems: Iterable[System], path: str, differ: Callable[[System, System, str], bool] = differ
    ) -> None:
        entered = [system for system in systems if system.mean(path) is not None and not system.saw_test_text]
        self.order = sorted(entered, key=lambda system: system.mean(path) or 0, reverse=is_better_higher(path))
        self.path, self._differ = path, differ

    def _groups(self) -> Iterator[list[System]]:
        """Each leader with those that are tied with it. A group's tests are run only when it is asked for."""
        left = self.order
        while left:
            leader, *others = left
            tied = [other for other in others if not self._differ(other, leader, self.path)]
            yield [leader, *tied]
            left = [other for other in others if other not in tied]

    @cached_property
    def leaders(self) -> list[System]:
        """The best and those tied with it. Only one that is alone here has won."""
        return next(self._groups(), [])

    @property
    def is_contest(self) -> bool:
        """Nothing is won without a rival, or with a score of 0."""
        return len(self.order) > 1 and bool(self.order[0].mean(self.path) or not is_better_higher(self.path))

    def mark(self, system: System) -> str:
        """`BEST` for the highest figure, `TIE` for one that is tied with it, and otherwise nothing."""
        if not self.is_contest or system not in self.leaders:
            return ""
        return BEST if system.mean(self.path) == self.order[0].mean(self.path) else TIE

    @cached_property
    def ranks(self) -> dict[System, int]:
        ranks: dict[System, int] = {}
        for group in self._groups():
            ranks |= dict.fromkeys(group, len(ranks) + 1)
        return ranks

    def is_tied(self, system: System) -> bool:
        return list(self.ranks.values()).count(self.ranks.get(system, 0)) > 1
