"""Which figures go where: the table of each set, and the comparison with a paper."""

from collections.abc import Mapping, Sequence
from typing import Any

from .layout import Table

Record = Mapping[str, Any]
# A figure's path in a record, and its header.
FIGURES = {
    "detection.precision": ("detection", "P"),
    "detection.recall": ("detection", "R"),
    "detection.f1": ("detection", "F1"),
    "correction.precision": ("correction", "P"),
    "correction.recall": ("correction", "R"),
    "correction.f1": ("correction", "F1"),
    "sentence_accuracy": ("sent.", "acc."),
    "false_alarm_rate": ("false", "alarm"),
    "sentences_per_second": ("sent.", "per s"),
}
_ONLY_IN_PAPERS = {"right_sentences": ("", "sentences right")}


def figure(record: Record, path: str) -> float | None:
    value: Any = record
    for key in path.split("."):
        value = value.get(key) if value else None
    return value


def shown(record: Record, path: str) -> str:
    value = figure(record, path)
    if value is None:
        return "-"
    return f"{value:.0f}" if path in ("sentences_per_second", "right_sentences") else f"{100 * value:.1f}"


def swept_keys(records: Sequence[Record]) -> list[str]:
    """The overrides whose value differs between cells, beside the two that name a row and a table."""
    keys = dict.fromkeys(key for record in records for key in record["overrides"])
    return [
        key
        for key in keys
        if key not in ("model", "dataset") and len({record["overrides"].get(key) for record in records}) > 1
    ]


def tables(records: Sequence[Record], paper: Mapping[str, Any] | None = None) -> list[Table]:
    by_set: dict[str, list[Record]] = {}
    for record in records:
        if record["status"] == "ok":
            by_set.setdefault(record["dataset"], []).append(record)
    found = [_set_table(name, rows) for name, rows in by_set.items()]
    if paper and by_set:
        found.append(_paper_table([row for rows in by_set.values() for row in rows], paper))
    return found


def _set_table(name: str, records: list[Record]) -> Table:
    swept = swept_keys(records)
    sizes = dict.fromkeys(f"{row['sentences']} sentences, {row['gold_edits']} errors" for row in records)
    notes = [f"Note: {note}." for record in records for note in record["data_notes"]]
    notes += [f"Note on {record['model']}: {note}." for record in records for note in record["model_notes"]]
    notes += [
        f"Note on {record['model']}: uses {weights['checkpoint']} at {weights['revision']}, trained outside this run."
        for record in records
        for weights in record["pretrained"]
    ]
    return Table(
        title=f"{name} ({next(iter(sizes))})" if len(sizes) == 1 else name,
        headers=[("", label) for label in ["model", *swept]] + list(FIGURES.values()),
        rows=[_labels(record, swept) + [shown(record, path) for path in FIGURES] for record in records],
        labels=1 + len(swept),
        notes=list(dict.fromkeys(notes)),
    )


def _labels(record: Record, swept: Sequence[str]) -> list[str]:
    return [record["model"], *(record["overrides"].get(key, "") for key in swept)]


def _paper_table(records: list[Record], paper: Mapping[str, Any]) -> Table:
    """`paper.published` maps a model's name to the paper's figures, in the order of `paper.figures`."""
    swept = swept_keys(records)
    names = [(FIGURES | _ONLY_IN_PAPERS)[path][1] for path in paper["figures"]]
    rows = []
    for record in records:
        published = paper["published"].get(record["model"]) or [None] * len(names)
        ours = [shown(record, path) for path in paper["figures"]]
        theirs = ["-" if value is None else str(value) for value in published]
        rows.append([record["dataset"], *_labels(record, swept), *ours, *theirs])
    return Table(
        title=paper["title"],
        headers=[("", label) for label in ["set", "model", *swept]]
        + [(side, name) for side in ("ours", "paper") for name in names],
        rows=rows,
        labels=2 + len(swept),
        notes=[paper["difference"]],
    )
