"""Counts that add up over sentences."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self, cast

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
    clean_words: int = 0  # the words of clean sentences
    false_flags: int = 0  # the flagged spans of clean sentences
    # Four of those above again, at the threshold for one false alarm in 1,000 words. Without that threshold they are 0.
    strict_gold_edits: int = 0
    strict_correct_edits: int = 0
    strict_clean_words: int = 0
    strict_false_flags: int = 0

    @classmethod
    def total(cls, counts: Iterable["Counts"]) -> Self:
        return cls(*map(sum, zip(*counts, strict=True)))

    def times(self, weight: float) -> "Counts":
        """Of a sentence that stands for `weight` like it. The counts are then no longer whole."""
        return self if weight == 1 else Counts(*(cast(int, count * weight) for count in self))

    def unweighted(self) -> "Counts":
        """Of one sentence."""
        return self if self.sentences == 1 else Counts(*(round(count / self.sentences) for count in self))

    def with_strict(self, strict: "Counts") -> Self:
        return self._replace(
            strict_gold_edits=strict.gold_edits,
            strict_correct_edits=strict.correct_edits,
            strict_clean_words=strict.clean_words,
            strict_false_flags=strict.false_flags,
        )

    def metric(self, name: str) -> float:
        return ratio(self._weighted_sum(METRICS[name].numerator), self._weighted_sum(METRICS[name].denominator))

    def _weighted_sum(self, weights: CountWeights) -> float:
        return sum(weight * getattr(self, count) for count, weight in weights.items())

    def measured(self, corrects: bool = True) -> list[str]:
        """The names of the metrics that these counts say something of."""
        return [
            name
            for name in metric_names(corrects)
            if self._weighted_sum(METRICS[name].denominator) or not METRICS[name].may_be_null
        ]

    def metrics(self, corrects: bool = True) -> dict[str, Any]:
        return nested({name: self.metric(name) for name in self.measured(corrects)}) | self._asdict()


def figures_of(sentences: Sequence[Counts], corrects: bool = True) -> dict[str, Any]:
    """The metrics of the sentences as they are weighted, and the counts of the sentences as they are."""
    return Counts.total(sentences).metrics(corrects) | Counts.total(map(Counts.unweighted, sentences))._asdict()
