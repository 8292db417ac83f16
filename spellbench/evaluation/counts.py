"""Counts that add up over sentences, and the metrics that follow from them."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self

Weights = Mapping[str, float]


def ratio(part: float, whole: float) -> float:
    """An empty denominator gives 0: a system earns nothing by proposing nothing."""
    return part / whole if whole else 0.0


def _precision_recall(task: str, right: str, proposed: str) -> dict[str, tuple[Weights, Weights]]:
    return {
        f"{task}.precision": ({right: 1}, {proposed: 1}),
        f"{task}.recall": ({right: 1}, {"gold_edits": 1}),
        f"{task}.f1": ({right: 2}, {proposed: 1, "gold_edits": 1}),
        f"{task}.f05": ({right: 5}, {proposed: 4, "gold_edits": 1}),
    }


# Every metric is a ratio of two weighted sums of counts. Its name is its path in a record.
METRICS = {
    **_precision_recall("detection", "detected_edits", "flagged_spans"),
    **_precision_recall("correction", "correct_edits", "proposed_edits"),
    "sentence_accuracy": ({"right_sentences": 1}, {"sentences": 1}),
    "false_alarm_rate": ({"false_alarms": 1}, {"clean_sentences": 1}),
    "top_k.1": ({"correct_edits": 1}, {"gold_edits": 1}),
    "top_k.3": ({"right_in_3": 1}, {"gold_edits": 1}),
    "top_k.5": ({"right_in_5": 1}, {"gold_edits": 1}),
}


def metric_names(corrects: bool) -> list[str]:
    return [name for name in METRICS if corrects or not name.startswith(("correction", "top_k"))]


def main_metric(corrects: bool) -> str:
    return "correction.f1" if corrects else "detection.f1"


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """From metric names to the shape of a record, in which what a detector lacks is None."""
    record: dict[str, Any] = dict.fromkeys(name.partition(".")[0] for name in METRICS)
    for name, value in values.items():
        group, _, part = name.partition(".")
        record[group] = (record[group] or {}) | {part: value} if part else value
    return record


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
        part, whole = (sum(weight * getattr(self, count) for count, weight in side.items()) for side in METRICS[name])
        return ratio(part, whole)

    def metrics(self, corrects: bool = True) -> dict[str, Any]:
        return nested({name: self.metric(name) for name in metric_names(corrects)}) | self._asdict()
