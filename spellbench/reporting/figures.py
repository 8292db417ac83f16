"""The figures of a record: where each is, what it is called, and how it is shown."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..evaluation.counts import METRICS, main_metric

# A figure's path in a record, and its header.
HEADERS = {
    **{
        f"{task}.{part}": (task, name)
        for task in ("detection", "correction")
        for part, name in (("precision", "P"), ("recall", "R"), ("f1", "F1"), ("f05", "F0.5"))
    },
    "sentence_accuracy": ("sent.", "acc."),
    "false_alarm_rate": ("false", "alarm"),
    **{f"top_k.{k}": ("top", str(k)) for k in (1, 3, 5)},
    "sentences_per_second": ("sent.", "per s"),
    "fit_seconds": ("fit", "s"),
    "peak_memory_mb": ("peak", "MB"),
    "right_sentences": ("", "sentences right"),
}
COSTS = ["sentences_per_second", "fit_seconds", "peak_memory_mb"]
QUALITY = [path for path in METRICS if not path.endswith("f05") and not path.startswith("top_k")]
MORE_QUALITY = [path for path in METRICS if path not in QUALITY]


def figure(record: Mapping[str, Any], path: str) -> float | None:
    value: Any = record
    for key in path.split("."):
        value = value.get(key) if value else None
    return value


def corrects(record: Mapping[str, Any]) -> bool:
    return record["correction"] is not None


def shared_task(records: Iterable[Mapping[str, Any]]) -> str:
    """The harder one that they all attempt."""
    return "correction" if all(map(corrects, records)) else "detection"


def main_figure(record: Mapping[str, Any]) -> float:
    return figure(record, main_metric(corrects(record))) or 0.0


def number(value: float | None, path: str) -> str:
    if value is None:
        return "-"
    if path in METRICS:
        return f"{100 * value:.1f}"
    return f"{value:.1f}" if value < 9.95 and path in COSTS else f"{value:.0f}"


def shown(record: Mapping[str, Any], path: str) -> str:
    return number(figure(record, path), path)


def shown_interval(record: Mapping[str, Any], path: str) -> str:
    interval = record.get("intervals", {}).get(path)
    return f"({number(interval[0], path)}-{number(interval[1], path)})" if interval else ""


def shown_with_interval(record: Mapping[str, Any], path: str) -> str:
    return f"{shown(record, path)} {shown_interval(record, path)}".strip()
