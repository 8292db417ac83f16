"""The figures of a record: what each is called, and how it is shown."""

from collections.abc import Iterable, Sequence

from ..evaluation.metrics import METRICS
from ..results.record import COSTS, Figures, corrects, figure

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


def shared_task(records: Iterable[Figures]) -> str:
    """The harder one that they all attempt."""
    return "correction" if all(map(corrects, records)) else "detection"


def is_share(path: str) -> bool:
    return METRICS[path].is_share if path in METRICS else path == TUNING_F1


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
    return bracketed(record.get("intervals", {}).get(path), path)


def bracketed(interval: Sequence[float] | None, path: str) -> str:
    return f"({number(interval[0], path)}-{number(interval[1], path)})" if interval else ""


def shown_with_interval(record: Figures, path: str) -> str:
    return f"{shown(record, path)} {shown_interval(record, path)}".strip()
