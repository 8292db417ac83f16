"""Which figures go where: the table of each set, its breakdowns, the seeds' mean, and a paper's table."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import mean, stdev
from typing import Any, TypeVar

from ..evaluation.counts import METRICS, main_metric
from ..results.record import Record
from .figures import (
    COSTS,
    HEADERS,
    MORE_QUALITY,
    QUALITY,
    corrects,
    figure,
    number,
    shared_task,
    shown,
    shown_interval,
    shown_with_interval,
)
from .layout import Table

SEED_KEYS = ("seed", "split.seed")
_BREAKDOWNS = {
    "kind": ("recall", "recall by kind of error"),
    "frequency": ("f1", "F1 by the typed word's count in the training text"),
    "length": ("f1", "F1 by the sentence's length in words"),
}
Key = TypeVar("Key")
Item = TypeVar("Item")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def by_set(records: Sequence[Record]) -> dict[str, list[Record]]:
    return grouped((record for record in records if record["status"] == "ok"), lambda record: record["dataset"])


def swept_keys(records: Sequence[Record]) -> list[str]:
    """The overrides whose value differs between cells, beside those that name a row and a table."""
    keys = dict.fromkeys(key for record in records for key in record["overrides"])
    return [
        key
        for key in keys
        if key not in ("model", "model.name", "dataset", "dataset.name")
        and len({record["overrides"].get(key) for record in records}) > 1
    ]


def labels(record: Record, swept: Sequence[str]) -> list[str]:
    return [record["model"], *(record["overrides"].get(key, "") for key in swept)]


def row_name(record: Record, swept: Sequence[str]) -> str:
    return " ".join([record["model"], *(f"{key}={record['overrides'].get(key, '')}" for key in swept)])


def main_tables(records: Sequence[Record], paper: Mapping[str, Any] | None = None) -> list[Table]:
    found = []
    for name, rows in by_set(records).items():
        found += [set_table(name, rows), *seed_tables(name, rows)]
    return found + paper_tables(records, paper)


def _table(
    title: str, records: list[Record], headers: list[tuple[str, str]], cells: Callable[[Record], list[str]]
) -> Table:
    swept = swept_keys(records)
    rows = [labels(record, swept) + cells(record) for record in records]
    return Table(title, [("", label) for label in ["model", *swept]] + headers, rows, labels=1 + len(swept))


def set_table(name: str, records: list[Record], every_interval: bool = False) -> Table:
    sizes = dict.fromkeys(f"{row['sentences']} sentences, {row['gold_edits']} errors" for row in records)
    title = f"{name} ({next(iter(sizes))})" if len(sizes) == 1 else name
    signatures = list(dict.fromkeys(record["signature"] for record in records))
    paths = [*(METRICS if every_interval else QUALITY), *COSTS]
    headers = [HEADERS[path] for path in paths] + [("F1", "95% interval")] * (not every_interval)
    headers += [("", "group")] * (len(signatures) > 1)

    def cells(record: Record) -> list[str]:
        row = [(shown_with_interval if every_interval else shown)(record, path) for path in paths]
        row += [shown_interval(record, main_metric(corrects(record)))] * (not every_interval)
        return row + [str(signatures.index(record["signature"]) + 1)] * (len(signatures) > 1)

    notes = ["Only rows of one group share a signature: data, training text and use of weights."] * (
        len(signatures) > 1
    )
    notes += [f"Note: {note}." for record in records for note in record["data_notes"]]
    notes += [f"Note on {record['model']}: {note}." for record in records for note in record["model_notes"]]
    notes += [
        f"Note on {record['model']}: uses {weights['checkpoint']} at {weights['revision']}, trained outside this run."
        for record in records
        for weights in record["pretrained"]
    ]
    return _table(title, records, headers, cells)._replace(notes=list(dict.fromkeys(notes)))


def more_quality_table(name: str, records: list[Record]) -> Table:
    headers = [HEADERS[path] for path in MORE_QUALITY]
    title = f"{name}: F0.5 and suggestions"
    return _table(title, records, headers, lambda record: [shown_with_interval(record, path) for path in MORE_QUALITY])


def breakdown_tables(name: str, records: list[Record]) -> list[Table]:
    task = shared_task(records)

    def table(breakdown: str, part: str, title: str) -> Table:
        path = f"{task}.{part}"
        parts = list(dict.fromkeys(key for record in records for key in record["by"][breakdown]))
        parts.sort(key=lambda key: key if breakdown == "kind" else key.split("-")[0].strip("+").zfill(9))
        return _table(
            f"{name}: {task} {title}",
            records,
            [("", key) for key in parts],
            lambda record: [shown(record["by"][breakdown].get(key, {}), path) for key in parts],
        )

    return [table(breakdown, *shape) for breakdown, shape in _BREAKDOWNS.items()]


def over_seeds(records: Sequence[Record]) -> list[Record]:
    """The mean and the sample standard deviation of cells that differ only in their seeds."""

    def unseeded(record: Record) -> dict[str, str]:
        return {key: value for key, value in record["overrides"].items() if key not in SEED_KEYS}

    summaries = []
    finished = [record for rows in by_set(records).values() for record in rows]
    for twins in grouped(finished, lambda record: (record["dataset"], *unseeded(record).items())).values():
        if len(twins) > 1:
            figures = {path: [figure(row, path) or 0 for row in twins] for path in [*twins[0]["intervals"], *COSTS]}
            summaries.append(
                {
                    "model": twins[0]["model"],
                    "dataset": twins[0]["dataset"],
                    "overrides": unseeded(twins[0]),
                    "seeds": len(twins),
                    "mean": {path: mean(values) for path, values in figures.items()},
                    "spread": {path: stdev(values) for path, values in figures.items()},
                }
            )
    return summaries


def seed_tables(name: str, records: list[Record]) -> list[Table]:
    def cells(row: Record) -> list[str]:
        both = (
            f"{number(row['mean'][p], p)} ± {number(row['spread'][p], p)}" if p in row["mean"] else "-" for p in QUALITY
        )
        return [str(row["seeds"]), *both]

    summaries, headers = over_seeds(records), [("", "seeds"), *(HEADERS[path] for path in QUALITY)]
    return [_table(f"{name}: mean ± standard deviation over seeds", summaries, headers, cells)] if summaries else []


def paper_tables(records: Sequence[Record], paper: Mapping[str, Any] | None) -> list[Table]:
    """`paper.published` maps a model's name to the paper's figures, in the order of `paper.figures`."""
    records = [record for rows in by_set(records).values() for record in rows]
    if not (paper and records):
        return []
    swept = swept_keys(records)
    names = [HEADERS[path][1] for path in paper["figures"]]
    rows = []
    for record in records:
        published = paper["published"].get(record["model"]) or [None] * len(names)
        ours = [shown(record, path) for path in paper["figures"]]
        theirs = ["-" if value is None else str(value) for value in published]
        rows.append([record["dataset"], *labels(record, swept), *ours, *theirs])
    headers = [("", label) for label in ["set", "model", *swept]]
    headers += [(side, name) for side in ("ours", "paper") for name in names]
    return [Table(paper["title"], headers, rows, labels=2 + len(swept), notes=[paper["difference"]])]
