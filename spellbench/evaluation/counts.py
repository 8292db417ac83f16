"""Counts that add up over sentences."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from .metrics import METRICS, CountWeights, metric_names, nested


def ratio(part: float, whole: float) -> float:
    """An empty denominator gives 0: a system earns nothing by proposing nothing."""
    return part / whole if whole else 0.0


class Counts(NamedTuple):
    sentences: int = 0
    right_sentences: int = 0
    clean_sentences: int = 0
    false_alarms: int = 0  # clean sentences with anything flagged
    gold_edits: int = 0
    proposed_edits: int = 0
    correct_edits: int = 0
    flagged_spans: int = 0
    detected_edits: int = 0
    right_in_3: int = 0  # gold edits that one of the first three suggestions would make
    right_in_5: int = 0

    @classmethod
    def total(cls, counts: Iterable["Counts"]) -> Self:
        return cls(*map(sum, zip(*counts, strict=True)))

    def metric(self, name: str) -> float:
        return ratio(self._weighted_sum(METRICS[name].numerator), self._weighted_sum(METRICS[name].denominator))

    def _weighted_sum(self, weights: CountWeights) -> float:
        return sum(weight * getattr(self, count) for count, weight in weights.items())

    def metrics(self, corrects: bool = True) -> dict[str, Any]:
        return nested({name: self.metric(name) for name in metric_names(corrects)}) | self._asdict()
