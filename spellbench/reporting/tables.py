"""Which figures go where: the table of each set, its breakdowns, and the mean over seeds."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from statistics import mean, stdev
from typing import Any, TypeVar, cast

from ..evaluation.losses import CUT, NO_CANDIDATE, STAGES
from ..evaluation.metrics import METRICS, Shown, main_metric, metrics_shown_in
from ..evaluation.signature import NO_TEXT, Signature
from ..results.record import Figures, Result
from .figures import (
    COSTS,
    TUNING_F1,
    corrects,
    figure,
    header,
    number,
    shared_task,
    shown,
    shown_interval,
    shown_with_interval,
)
from .layout import Table

SEED_KEYS = ("seed", "split.seed")
NAME_KEYS = ("model", "model.name", "dataset", "dataset.name")  # these name a row and a table
_BREAKDOWNS = {
    "kind": ("recall", "recall by kind of error"),
    "frequency": ("f1", "F1 by the typed word's count in the training text"),
    "length": ("f1", "F1 by the sentence's length in words"),
    "written": ("recall", "recall by when the text was written"),
}
_UNTRACED = "A model with dashes does not tell its candidates, so the suggestions of its findings are taken for them."
Key = TypeVar("Key")
Item = TypeVar("Item")
Row = TypeVar("Row", bound=Figures)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def by_set(records: Sequence[Result]) -> dict[str, list[Result]]:
    return grouped((record for record in records if record["status"] == "ok"), lambda record: record["dataset"])


def swept_keys(records: Sequence[Figures]) -> list[str]:
    """The overrides whose value differs between cells, beside those that name a row and a table."""
    keys = dict.fromkeys(key for record in records for key in record["overrides"])
    return [
        key for key in keys if key not in NAME_KEYS and len({record["overrides"].get(key) for record in records}) > 1
    ]


def labels(record: Figures, swept: Sequence[str]) -> list[str]:
    return [record["model"], *(record["overrides"].get(key, "") for key in swept)]


def row_name(record: Result, swept: Sequence[str]) -> str:
    return " ".join([record["model"], *(f"{key}={record['overrides'].get(key, '')}" for key in swept)])


def _table(
    title: str, records: Sequence[Row], headers: list[tuple[str, str]], cells: Callable[[Row], list[str]]
) -> Table:
    swept = swept_keys(records)
    rows = [labels(record, swept) + cells(record) for record in records]
    return Table(title, [("", label) for label in ["model", *swept]] + headers, rows, labels=1 + len(swept))


def set_table(name: str, records: list[Result], every_interval: bool = False) -> Table:
    sizes = dict.fromkeys(f"{row['sentences']} sentences, {row['gold_edits']} errors" for row in records)
    title = f"{name} ({next(iter(sizes))})" if len(sizes) == 1 else name
    groups = _groups_of(records)
    paths = [*(METRICS if every_interval else metrics_shown_in(Shown.MAIN)), *COSTS]
    show = shown_with_interval if every_interval else shown
    columns: dict[tuple[str, str], Callable[[Result], str]] = {header(p): partial(show, path=p) for p in paths}
    notes = []
    if not every_interval:
        columns["F1", "95% interval"] = lambda record: shown_interval(record, main_metric(corrects(record)))
    if any(TUNING_F1 in record for record in records):
        columns[header(TUNING_F1)] = partial(shown, path=TUNING_F1)
        notes.append("Tuning F1 is by cross-validation on the tuning pairs. Choose settings by it, not by the others.")
    if len(set(groups.values())) > 1:
        columns["", "group"] = lambda record: groups[record["signature"]]
        notes.append("Only rows of one group share a signature: data, training text and use of weights.")
    if any(record.get("reused") for record in records):
        columns["", "cache"] = lambda record: "reused" if record.get("reused") else ""
        notes.append("A reused row is from the cache, with the time and memory of then; reuse=false runs it again.")
    table = _table(title, records, list(columns), lambda record: [cell(record) for cell in columns.values()])
    return table._replace(notes=list(dict.fromkeys([*notes, *_notes_of(records)])))


def _groups_of(records: Sequence[Result]) -> dict[str, str]:
    """By signature, the numbers of its groups. A row that reads no training text may be in several."""

    def belongs(signature: Signature, group: Signature) -> bool:
        return signature.pretrained == group.pretrained and signature.stands_beside(group)

    signatures = {record["signature"]: Signature.parse(record["signature"]) for record in records}
    groups = [signature for signature in signatures.values() if signature.train != NO_TEXT]
    for signature in signatures.values():
        groups += [signature] * (not any(belongs(signature, group) for group in groups))
    return {
        text: ",".join(str(number) for number, group in enumerate(groups, 1) if belongs(signature, group))
        for text, signature in signatures.items()
    }


def _notes_of(records: Sequence[Result]) -> list[str]:
    notes = [f"Note: {note}." for record in records for note in record["data_notes"]]
    notes += [f"Note on {record['model']}: {note}." for record in records for note in record["model_notes"]]
    notes += [usage_note(row) for row in records if "usage" in row]
    notes += [
        f"Note on {row['model']}: ran on {row['device']}." for row in records if row.get("device", "cpu") != "cpu"
    ]
    return notes + [
        f"Note on {record['model']}: uses {weights['checkpoint']} at {weights['revision']}, trained outside this run."
        for record in records
        for weights in record["pretrained"]
    ]


def usage_note(record: Figures) -> str:
    counts = (f"{name.replace('_', ' ')} {count:,}" for name, count in record["usage"].items())
    return f"Note on {record['model']}: {', '.join(counts)}."


def details_table(name: str, records: list[Result]) -> Table:
    paths = metrics_shown_in(Shown.DETAILS)
    title, headers = f"{name}: further metrics", list(map(header, paths))
    return _table(title, records, headers, lambda record: [shown_with_interval(record, path) for path in paths])


def breakdown_tables(name: str, records: list[Result]) -> list[Table]:
    task = shared_task(records)

    def table(breakdown: str, part: str, title: str) -> Table:
        path = f"{task}.{part}"
        parts = list(dict.fromkeys(key for record in records for key in record["by"].get(breakdown, ())))
        parts.sort(key=lambda key: key if part == "recall" else key.split("-")[0].strip("+").zfill(9))
        return _table(
            f"{name}: {task} {title}",
            records,
            [("", key) for key in parts],
            lambda record: [shown(record["by"].get(breakdown, {}).get(key, {}), path) for key in parts],
        )

    return [table(key, *shape) for key, shape in _BREAKDOWNS.items() if any(key in row["by"] for row in records)]


def loss_tables(name: str, records: list[Result]) -> list[Table]:
    """Where the correctors lost errors: on the test split, and under cross-validation on the tuning pairs."""

    def cells(record: Figures, field: str) -> list[str]:
        errors, is_traced = record[field]["errors"], record[field]["traced"]
        total = max(1, sum(errors.values()))
        recalls = [1 - errors[NO_CANDIDATE] / total, 1 - (errors[NO_CANDIDATE] + errors[CUT]) / total]
        counts = [str(errors[stage]) if is_traced or stage != CUT else "-" for stage in STAGES]
        return counts + [f"{100 * recall:.1f}" if is_traced else "-" for recall in recalls]

    headers = [*(("errors", stage) for stage in STAGES), ("recall", "of candidates"), ("recall", "of shortlist")]
    found = []
    for field, split in (("losses", "test"), ("tuning_losses", "tuning")):
        if rows := [record for record in cast(list[Figures], records) if field in record]:
            table = _table(f"{name}: where the {split} errors are lost", rows, headers, partial(cells, field=field))
            found.append(table if all(row[field]["traced"] for row in rows) else table._replace(notes=[_UNTRACED]))
    return found


def over_seeds(records: Sequence[Result]) -> list[dict[str, Any]]:
    """The mean and the sample standard deviation of cells that differ in their seeds and in nothing else."""

    def unseeded(record: Result) -> dict[str, str]:
        return {key: value for key, value in record["overrides"].items() if key not in SEED_KEYS}

    def seeds_of(record: Result) -> tuple[int, str]:
        return record["seed"], record["overrides"].get("split.seed", str(record["seed"]))

    summaries = []
    finished = [record for rows in by_set(records).values() for record in rows]
    for alike in grouped(finished, lambda record: (record["dataset"], *unseeded(record).items())).values():
        by_seed = list({seeds_of(record): record for record in alike}.values())  # a sweeper may repeat a trial
        if len(by_seed) > 1:
            paths = [*(p for p in by_seed[0]["intervals"] if all(p in row["intervals"] for row in by_seed)), *COSTS]
            figures = {path: [figure(record, path) or 0 for record in by_seed] for path in paths}
            summaries.append(
                {
                    "model": by_seed[0]["model"],
                    "dataset": by_seed[0]["dataset"],
                    "overrides": unseeded(by_seed[0]),
                    "seeds": len(by_seed),
                    "mean": {path: mean(values) for path, values in figures.items()},
                    "spread": {path: stdev(values) for path, values in figures.items()},
                }
            )
    return summaries


def seed_tables(name: str, records: list[Result]) -> list[Table]:
    paths = metrics_shown_in(Shown.MAIN)

    def mean_and_spread(summary: Figures, path: str) -> str:
        if path not in summary["mean"]:
            return "-"
        return f"{number(summary['mean'][path], path)} ± {number(summary['spread'][path], path)}"

    def cells(summary: Figures) -> list[str]:
        return [str(summary["seeds"]), *(mean_and_spread(summary, path) for path in paths)]

    summaries, headers = over_seeds(records), [("", "seeds"), *map(header, paths)]
    return [_table(f"{name}: mean ± standard deviation over seeds", summaries, headers, cells)] if summaries else []
