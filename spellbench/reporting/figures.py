"""The figures of a record: where each is, what it is called, and how it is shown."""

from collections.abc import Iterable
from typing import Any

from ..evaluation.metrics import METRICS
from ..evaluation.signature import Signature
from ..results.record import Figures

COSTS = ["sentences_per_second", "fit_seconds", "peak_memory_mb"]
TUNING_F1 = "tuning_f1"
_OTHER_HEADERS = {
    "sentences_per_second": ("sent.", "per s"),
    "fit_seconds": ("fit", "s"),
    "peak_memory_mb": ("peak", "MB"),
    "right_sentences": ("", "sentences right"),
    TUNING_F1: ("tuning", "F1"),
}


def header(path: str) -> tuple[str, str]:
    """Of the figure that has this path in a record."""
    return METRICS[path].header if path in METRICS else _OTHER_HEADERS[path]


def figure(record: Figures, path: str) -> float | None:
    value: Any = record
    for key in path.split("."):
        value = value.get(key) if value else None
    return value


def corrects(record: Figures) -> bool:
    return record["correction"] is not None


def shared_task(records: Iterable[Figures]) -> str:
    """The harder one that they all attempt."""
    return "correction" if all(map(corrects, records)) else "detection"


def is_share(path: str) -> bool:
    return METRICS[path].is_share if path in METRICS else path == TUNING_F1


def is_better_higher(path: str) -> bool:
    return METRICS[path].higher_is_better if path in METRICS else path not in ("fit_seconds", "peak_memory_mb")


def number(value: float | None, path: str, digits: int | None = None) -> str:
    if value is None:
        return "-"
    if is_share(path):
        return f"{100 * value:z.{1 if digits is None else digits}f}"
    if digits is not None:
        return f"{value:.{digits}f}"
    if path in METRICS:
        return f"{value:z.2f}" if abs(value) < 9.995 else f"{value:.1f}"
    return f"{value:.1f}" if value < 9.95 and path in COSTS else f"{value:.0f}"


def shown(record: Figures, path: str) -> str:
    return number(figure(record, path), path)


def shown_interval(record: Figures, path: str) -> str:
    interval = record.get("intervals", {}).get(path)
    return f"({number(interval[0], path)}-{number(interval[1], path)})" if interval else ""


def shown_with_interval(record: Figures, path: str) -> str:
    return f"{shown(record, path)} {shown_interval(record, path)}".strip()


def split_of(record: Figures) -> tuple[str, str]:
    """The test pairs and their scheme: what two rows must share for a paired test."""
    signature = Signature.parse(record["signature"])
    return signature.test, signature.scheme
