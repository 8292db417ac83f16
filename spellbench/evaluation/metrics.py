"""Every metric, declared once. Records, intervals, tables and the leaderboard all follow from `METRICS`."""

from collections.abc import Mapping
from enum import Flag, auto
from typing import Any, NamedTuple

CountWeights = Mapping[str, float]  # by field of `Counts`


class Shown(Flag):
    """The tables that have a column for a metric. JSON, CSV and the HTML report have all metrics."""

    MAIN = auto()  # what `run` and `score` print
    DETAILS = auto()  # the second table of results.md
    LEADERBOARD = auto()


class Metric(NamedTuple):
    """The ratio of two weighted sums of counts."""

    numerator: CountWeights
    denominator: CountWeights
    header: tuple[str, str]  # the group of its column, and the column's name
    tables: Shown
    task: str | None = None  # "detection" or "correction", if it belongs to one; a detector lacks the latter
    higher_is_better: bool = True
    may_be_null: bool = False  # where its denominator is 0; any other metric is then 0
    is_share: bool = True  # and so shown as a percentage


def _precision_recall_f(task: str, right: str, proposed: str) -> dict[str, Metric]:
    main, details = Shown.MAIN | Shown.LEADERBOARD, Shown.DETAILS | Shown.LEADERBOARD
    return {
        f"{task}.precision": Metric({right: 1}, {proposed: 1}, (task, "P"), main, task),
        f"{task}.recall": Metric({right: 1}, {"gold_edits": 1}, (task, "R"), main, task),
        f"{task}.f1": Metric({right: 2}, {proposed: 1, "gold_edits": 1}, (task, "F1"), main, task),
        f"{task}.f05": Metric({right: 5}, {proposed: 4, "gold_edits": 1}, (task, "F0.5"), details, task),
    }


def _false_alarms(part: CountWeights, whole: str, header: tuple[str, str], tables: Shown) -> Metric:
    return Metric(part, {whole: 1}, header, tables, higher_is_better=False, may_be_null=True, is_share=False)


MENDED = "at_one_false_alarm.mended"
# A metric's name is its path in a record.
METRICS = {
    **_precision_recall_f("detection", "detected_edits", "flagged_spans"),
    **_precision_recall_f("correction", "correct_edits", "proposed_edits"),
    "sentence_accuracy": Metric(
        {"right_sentences": 1}, {"sentences": 1}, ("sent.", "acc."), Shown.MAIN | Shown.LEADERBOARD
    ),
    "false_alarm_rate": _false_alarms(
        {"false_alarms": 1}, "clean_sentences", ("false alarms", "% sent."), Shown.MAIN | Shown.LEADERBOARD
    )._replace(is_share=True),
    "false_alarms_per_1000_words": _false_alarms(
        {"false_flags": 1000}, "clean_words", ("false alarms", "/1000 w."), Shown.MAIN | Shown.LEADERBOARD
    ),
    MENDED: Metric(
        {"strict_correct_edits": 1},
        {"strict_gold_edits": 1},
        ("at 1 false alarm", "mended"),
        Shown.DETAILS | Shown.LEADERBOARD,
        "correction",
        may_be_null=True,
    ),
    # What the threshold that was chosen on the tuning pairs really gives on the test pairs.
    "at_one_false_alarm.false_alarms_per_1000_words": _false_alarms(
        {"strict_false_flags": 1000},
        "strict_clean_words",
        ("at 1 false alarm", "/1000 w."),
        Shown.DETAILS | Shown.LEADERBOARD,
    )._replace(task="correction"),
    "top_k.1": Metric({"correct_edits": 1}, {"gold_edits": 1}, ("top", "1"), Shown.DETAILS, "correction"),
    "top_k.3": Metric({"right_in_3": 1}, {"gold_edits": 1}, ("top", "3"), Shown.DETAILS, "correction"),
    "top_k.5": Metric(
        {"right_in_5": 1}, {"gold_edits": 1}, ("top", "5"), Shown.DETAILS | Shown.LEADERBOARD, "correction"
    ),
}


def metric_names(corrects: bool) -> list[str]:
    """Those that a corrector has, or those that a detector has."""
    return [name for name, metric in METRICS.items() if corrects or metric.task != "correction"]


def metrics_shown_in(table: Shown) -> list[str]:
    return [name for name, metric in METRICS.items() if table in metric.tables]


def main_metric(corrects: bool) -> str:
    return "correction.f1" if corrects else "detection.f1"


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """From metric names to the shape of a record, in which a group with no value is None."""
    record: dict[str, Any] = dict.fromkeys(name.partition(".")[0] for name in METRICS)
    for name, value in values.items():
        group, _, part = name.partition(".")
        record[group] = (record[group] or {}) | {part: value} if part else value
    return record
