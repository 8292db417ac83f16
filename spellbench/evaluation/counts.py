"""Counts that add up over sentences, and the metrics that follow from them."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self


def ratio(part: float, whole: float) -> float:
    """An empty denominator gives 0: a system earns nothing by proposing nothing."""
    return part / whole if whole else 0.0


def precision_recall_f1(right: int, proposed: int, gold: int) -> dict[str, float]:
    return {"precision": ratio(right, proposed), "recall": ratio(right, gold), "f1": ratio(2 * right, proposed + gold)}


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

    @classmethod
    def total(cls, counts: Iterable["Counts"]) -> Self:
        return cls(*map(sum, zip(*counts, strict=True)))

    def metrics(self, corrects: bool = True) -> dict[str, Any]:
        correction = precision_recall_f1(self.correct_edits, self.proposed_edits, self.gold_edits)
        return {
            "detection": precision_recall_f1(self.detected_edits, self.flagged_spans, self.gold_edits),
            "correction": correction if corrects else None,
            "sentence_accuracy": ratio(self.right_sentences, self.sentences),
            "false_alarm_rate": ratio(self.false_alarms, self.clean_sentences),
            **self._asdict(),
        }
