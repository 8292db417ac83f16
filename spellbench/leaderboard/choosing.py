"""The results that an argument names: a run, a cell or leaderboard records, with `:MODEL` and `:KEY=VALUE` after it."""

import json
import logging
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..config.paths import exists
from ..evaluation import scoring
from ..evaluation.counts import figures_of
from ..exceptions import InputError
from ..reporting.figures import corrects
from ..reporting.systems import DATASET, MODEL, Trial, keys_of, namesakes_among, telling_keys
from ..reporting.tables import SEED_KEYS, grouped, row_name, swept_keys
from ..results.files import CELL_RESULT, REQUEST, RESULTS, cell_folders, gather_results
from ..results.record import Prediction
from ..text.files import visible
from ..validation import check_choice, existing_path
from .entries import Entry, default_boards, read_entries, read_entry
from .saved import SavedCell, saved_cells

log = logging.getLogger(__name__)
BOARD = "leaderboard"


class _OfCell(Trial):
    def __init__(self, cell: SavedCell, run: str, swept: Sequence[str]) -> None:
        record: dict[str, Any] = dict(cell.record)
        signed = cell._signed
        if signed.test and scoring.is_current(signed.scorer):  # its predictions need not be read
            signature = signed._replace(scorer=str(scoring.VERSION))
        else:
            signature = cell.signature
            record |= figures_of(cell.counts, corrects(record)) | {"intervals": {}}
        super().__init__(record, signature, run, str(cell.folder))
        self._cell, self.swept = cell, swept

    @cached_property
    def counts(self) -> np.ndarray:  # type: ignore[override]
        return np.array(self._cell.counts)

    @property
    def rows(self) -> Sequence[Prediction]:  # type: ignore[override]
        return self._cell.rows

    def default(self, key: str) -> str:
        node: Any = self._cell.config
        for part in key.split("."):
            if not isinstance(node, dict) or part not in node:
                return ""
            node = node[part]
        return str(node.get("name") or "default") if isinstance(node, dict) else _as_typed(node)


class _OfRecord(Trial):
    def __init__(self, entry: Entry, run: str) -> None:
        super().__init__(entry.record, entry.signature, run, str(entry.path))
        self.counts, self.metrics = entry.counts, entry.metrics

    @cached_property
    def given(self) -> Mapping[str, str]:
        groups = self.record["settings"].items()
        settings = {f"{group}.{key}": value for group, node in groups for key, value in node.items()}
        settings["corpus"] = self.record["corpus"] or self.signature.train
        return {key: _as_typed(value) for key, value in settings.items()}


def _as_typed(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def chosen(arguments: Sequence[str], conditions: Sequence[str] = ()) -> list[Trial]:
    return meeting([trial for argument in arguments for trial in _named_by(argument)], conditions, " ".join(arguments))


def meeting(trials: list[Trial], conditions: Sequence[str], place: str) -> list[Trial]:
    """Each condition is `KEY=VALUE`, with commas between several values. `place` is where the trials were found."""
    for condition in conditions:
        trials = _meeting(trials, condition, place)
    return trials


def _named_by(argument: str) -> list[Trial]:
    cuts = [at for at, char in enumerate(argument) if char == ":" and (exists(argument[:at]) or argument[:at] == BOARD)]
    path, choice = (argument[: cuts[0]], argument[cuts[0] + 1 :]) if cuts and not exists(argument) else (argument, "")
    trials = _read(path)
    return narrowed(trials, choice, path) if choice else trials


def narrowed(trials: list[Trial], choice: str, place: str) -> list[Trial]:
    """By `MODEL`, `KEY=VALUE`, or several of them with colons between."""
    models = {trial.setting(MODEL) for trial in trials}
    for part in [choice] if choice in models else re.split(r":(?=[\w.]+=)", choice):
        is_condition = part not in models and re.match(r"[\w.]+=", part)
        trials = _meeting(trials, part if is_condition else f"{MODEL}={part}", place)
    return trials


def _meeting(trials: list[Trial], condition: str, place: str) -> list[Trial]:
    """In the order of the condition's values. A model that has no such setting stays."""
    key, has_value, asked = condition.partition("=")
    if not has_value:
        raise InputError(f"'{condition}' must be KEY=VALUE, as in model=trigram,memory or seed=1")
    check_choice(f"key in {place}:", key, keys_of(trials))
    values = {trial.setting(key) for trial in trials}
    found = []
    for value in [asked] if asked in values else dict.fromkeys(asked.split(",")):
        # A row is named after its checkpoint, and its config's name finds it too.
        matching = [t for t in trials if t.setting(key) == value] or [t for t in trials if t.given.get(key) == value]
        if not matching:
            check_choice(f"{'set' if key == DATASET else key} in {place}:", value, values)
        found += matching
    return list(dict.fromkeys([*found, *(trial for trial in trials if not trial.setting(key))]))


def _read(argument: str) -> list[Trial]:
    if argument == BOARD and not cell_folders(Path(argument)):
        return _of_records(read_entries(default_boards()), argument)
    path = existing_path(argument)
    if path.is_file() and path.suffix == ".json" and path.name not in (RESULTS, CELL_RESULT, REQUEST):
        return _of_records([read_entry(path)], argument)
    is_board = any(map(_looks_like_a_record, visible(path.glob("*/*.json"))))
    return _of_records(read_entries([path]), argument) if is_board else _of_cells(argument)


def _looks_like_a_record(path: Path) -> bool:
    return bool(re.search(r"-[0-9a-f]{8}$", path.stem))


def _of_records(entries: Sequence[Entry], board: str) -> list[Trial]:
    """An archived record counts only on a set that has no others."""
    current = {entry.record[DATASET] for entry in entries if not entry.is_archived}
    trials: list[Trial] = [
        _OfRecord(entry, board) for entry in entries if not (entry.is_archived and entry.record[DATASET] in current)
    ]
    if not trials:
        raise InputError(f"{board}: no records here")
    for namesakes in namesakes_among(trials):
        swept = telling_keys(namesakes)
        for trial in namesakes:
            trial.swept = swept
    return trials


def _of_cells(argument: str) -> list[Trial]:
    cells = saved_cells(argument)
    swept = _swept_in_run(cells)
    trials: list[Trial] = [_OfCell(cell, argument, swept) for cell in cells if cell.record["status"] == "ok"]
    if not trials:
        raise InputError(f"{argument}: no cell finished")
    for cell in cells:
        if cell.record["status"] != "ok":
            name = row_name(cell.record, [*swept, "seed"] if "seed" in cell.record["overrides"] else swept)
            log.warning("%s: %s on %s failed, and is left out", cell.folder, name, cell.record["dataset"])
    return trials


def _swept_in_run(cells: Sequence[SavedCell]) -> list[str]:
    """In the whole run, even if one cell of it was named."""
    run = cells[0].folder.resolve().parent.parent
    records = gather_results(run) if len(cells) == 1 and (run / REQUEST).exists() else [cell.record for cell in cells]
    namesakes = grouped(records, lambda record: (record["model"], record["dataset"])).values()
    return list(dict.fromkeys(key for alike in namesakes for key in swept_keys(alike) if key not in SEED_KEYS))
