"""Which figures go where: the table of each set, its breakdowns, and the mean over seeds."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar, cast

from ..evaluation.losses import CUT, NO_CANDIDATE, STAGES
from ..evaluation.metrics import METRICS, Shown, main_metric, metrics_shown_in
from ..evaluation.signature import NO_TEXT, Signature
from ..results.overrides import SEED_KEYS, grouped, swept_keys
from ..results.record import COSTS, Figures, Record, corrects
from ..results.systems import System
from .figures import TUNING_F1, header, number, shared_task, shown, shown_interval, shown_with_interval
from .layout import Table

_BREAKDOWNS = {
    "kind": ("recall", "recall by kind of error"),
    "frequency": ("f1", "F1 by the typed word's count in the training text"),
    "length": ("f1", "F1 by the sentence's length in words"),
    "written": ("recall", "recall by when the text was written"),
}
_UNTRACED = "A model with dashes does not tell its candidates, so the suggestions of its findings are taken for them."
Row = TypeVar("Row", bound=Figures)


def _table(
    title: str, records: Sequence[Row], headers: list[tuple[str, str]], cells: Callable[[Row], list[str]]
) -> Table:
    swept = swept_keys(records)
    rows = [[row["model"], *(row["overrides"].get(key, "") for key in swept), *cells(row)] for row in records]
    return Table(title, [("", label) for label in ["model", *swept]] + headers, rows, labels=1 + len(swept))


def set_table(name: str, records: list[Record], every_interval: bool = False) -> Table:
    sizes = dict.fromkeys(f"{row['sentences']} sentences, {row['gold_edits']} errors" for row in records)
    title = f"{name} ({next(iter(sizes))})" if len(sizes) == 1 else name
    groups = _groups_of(records)
    paths = [*(METRICS if every_interval else metrics_shown_in(Shown.MAIN)), *COSTS]
    show = shown_with_interval if every_interval else shown
    columns: dict[tuple[str, str], Callable[[Record], str]] = {header(p): partial(show, path=p) for p in paths}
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


def _groups_of(records: Sequence[Record]) -> dict[str, str]:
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


def _notes_of(records: Sequence[Record]) -> list[str]:
    notes = []
    for text, rows in _rows_by_note(records, lambda record: record["data_notes"]).items():
        values = _telling_values(rows, records)
        notes.append(f"Note with {', '.join(values)}: {text}." if any(values) else f"Note: {text}.")
    for model, of_model in grouped(records, lambda record: record["model"]).items():
        for text, rows in _rows_by_note(of_model, _model_notes).items():
            names = [f"{model} {values}".strip() for values in _telling_values(rows, of_model)]
            notes.append(f"Note on {', '.join(names)}: {text}.")
    return notes


def _telling_values(rows: Sequence[Record], everyone: Sequence[Record]) -> list[str]:
    """Name `rows` by only those of their seeds and swept values that set them apart from the other rows."""

    def names(records: Sequence[Record], keys: Sequence[str]) -> list[str]:
        return [" ".join(f"{key}={record['overrides'].get(key, '')}" for key in keys) for record in records]

    keys, others = swept_keys(everyone), [record for record in everyone if not any(record is row for row in rows)]
    for key in list(keys):
        rest = [other for other in keys if other != key]
        if set(names(rows, rest)).isdisjoint(names(others, rest)):
            keys = rest
    return list(dict.fromkeys(names(rows, keys)))


def _rows_by_note(records: Sequence[Record], notes_of: Callable[[Record], list[str]]) -> dict[str, list[Record]]:
    rows: dict[str, list[Record]] = {}
    for record in records:
        for note in dict.fromkeys(notes_of(record)):
            rows.setdefault(note, []).append(record)
    return rows


def _model_notes(record: Record) -> list[str]:
    notes = list(record["model_notes"])
    if "usage" in record:
        notes.append(shown_usage(record))
    if record.get("device", "cpu") != "cpu":
        notes.append(f"ran on {record['device']}")
    for weights in record["pretrained"]:
        notes.append(f"uses {weights['checkpoint']} at {weights['revision']}, trained outside this run")
    return notes


def shown_usage(record: Figures) -> str:
    return ", ".join(f"{name.replace('_', ' ')} {count:,}" for name, count in record["usage"].items())


def details_table(name: str, records: list[Record]) -> Table:
    paths = metrics_shown_in(Shown.DETAILS)
    title, headers = f"{name}: further metrics", list(map(header, paths))
    return _table(title, records, headers, lambda record: [shown_with_interval(record, path) for path in paths])


def breakdown_tables(name: str, records: list[Record]) -> list[Table]:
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


def loss_tables(name: str, records: list[Record]) -> list[Table]:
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


def over_seeds(systems: Sequence[System]) -> list[dict[str, Any]]:
    """The mean and the sample standard deviation of each system that has several seeds, as results.json has them."""
    return [
        {
            **{key: system.record[key] for key in ("model", "dataset")},
            "overrides": {key: value for key, value in system.record["overrides"].items() if key not in SEED_KEYS},
            "seeds": len(system.results),
            "mean": {path: system.mean(path) or 0 for path in [*system.metrics, *COSTS]},
            "spread": {path: system.deviation(path) or 0 for path in [*system.metrics, *COSTS]},
        }
        for system in systems
        if len(system.results) > 1
    ]


def seed_tables(name: str, systems: Sequence[System]) -> list[Table]:
    paths = metrics_shown_in(Shown.MAIN)

    def mean_and_spread(summary: Figures, path: str) -> str:
        if path not in summary["mean"]:
            return "-"
        return f"{number(summary['mean'][path], path)} ± {number(summary['spread'][path], path)}"

    def cells(summary: Figures) -> list[str]:
        return [str(summary["seeds"]), *(mean_and_spread(summary, path) for path in paths)]

    summaries, headers = over_seeds(systems), [("", "seeds"), *map(header, paths)]
    return [_table(f"{name}: mean ± standard deviation over seeds", summaries, headers, cells)] if summaries else []
