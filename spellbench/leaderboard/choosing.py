"""The results that an argument names: a run, a cell or leaderboard records, with `:MODEL` and `:KEY=VALUE` after it."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path

from ..config.paths import exists
from ..exceptions import InputError
from ..results.files import CELL_RESULT, REQUEST, RESULTS, cell_folders, gather_results
from ..results.overrides import SEED_KEYS, grouped, row_name, swept_keys
from ..results.record import Figures
from ..results.result import DATASET, MODEL, Result
from ..results.saved import SavedCell, saved_cells
from ..results.systems import keys_of, namesakes_among, telling_keys
from ..text.files import visible
from ..validation import check_choice, existing_path
from .entries import default_boards, given_in, read_entries, read_entry

log = logging.getLogger(__name__)
BOARD = "leaderboard"


def chosen(arguments: Sequence[str], conditions: Sequence[str] = ()) -> list[Result]:
    results = [result for argument in arguments for result in _named_by(argument)]
    return meeting(results, conditions, " ".join(arguments))


def meeting(results: list[Result], conditions: Sequence[str], place: str) -> list[Result]:
    """A condition is `KEY=VALUE`, with commas between values. `place` is where the results were found."""
    for condition in conditions:
        results = _meeting(results, condition, place)
    return results


def _named_by(argument: str) -> list[Result]:
    cuts = [at for at, char in enumerate(argument) if char == ":" and (exists(argument[:at]) or argument[:at] == BOARD)]
    path, choice = (argument[: cuts[0]], argument[cuts[0] + 1 :]) if cuts and not exists(argument) else (argument, "")
    results = _read(path)
    return narrowed(results, choice, path) if choice else results


def narrowed(results: list[Result], choice: str, place: str) -> list[Result]:
    """By `MODEL`, `KEY=VALUE`, or several of them with colons between."""
    models = {result.setting(MODEL) for result in results}
    for part in [choice] if choice in models else re.split(r":(?=[\w.]+=)", choice):
        is_condition = part not in models and re.match(r"[\w.]+=", part)
        results = _meeting(results, part if is_condition else f"{MODEL}={part}", place)
    return results


def _meeting(results: list[Result], condition: str, place: str) -> list[Result]:
    """In the order of the condition's values. A model that has no such setting stays."""
    key, has_value, asked = condition.partition("=")
    if not has_value:
        raise InputError(f"'{condition}' must be KEY=VALUE, as in model=trigram,memory or seed=1")
    check_choice(f"key in {place}:", key, keys_of(results))
    values = {result.setting(key) for result in results}
    found = []
    for value in [asked] if asked in values else dict.fromkeys(asked.split(",")):
        # A row is named after its checkpoint, and its config's name finds it too.
        typed_as = (key, "scorer") if key == MODEL else (key,)
        matching = [result for result in results if result.setting(key) == value]
        matching = matching or [result for result in results if value in map(result.given.get, typed_as)]
        if not matching:
            check_choice(f"{'set' if key == DATASET else key} in {place}:", value, values)
        found += matching
    return list(dict.fromkeys([*found, *(result for result in results if not result.setting(key))]))


def _read(argument: str) -> list[Result]:
    if argument == BOARD and not cell_folders(Path(argument)):
        return _of_records(read_entries(default_boards()), argument)
    path = existing_path(argument)
    if path.is_file() and path.suffix == ".json" and path.name not in (RESULTS, CELL_RESULT, REQUEST):
        return _of_records([read_entry(path)], argument)
    is_board = any(map(_looks_like_a_record, visible(path.glob("*/*.json"))))
    return _of_records(read_entries([path]), argument) if is_board else _of_cells(argument)


def _looks_like_a_record(path: Path) -> bool:
    return bool(re.search(r"-[0-9a-f]{8}$", path.stem))


def _of_records(entries: Sequence[Result], board: str) -> list[Result]:
    """An archived record counts only on a set that has no others."""
    current = {entry.record[DATASET] for entry in entries if not entry.is_archived}
    results = [entry for entry in entries if not (entry.is_archived and entry.record[DATASET] in current)]
    if not results:
        raise InputError(f"{board}: no records here")
    for result in results:
        result.run, result.given = board, given_in(result)
    for namesakes in namesakes_among(results):
        swept = telling_keys(namesakes)
        for result in namesakes:
            result.swept = swept
    return results


def _of_cells(argument: str) -> list[Result]:
    cells = saved_cells(argument)
    swept = _swept_in_run(cells)
    results: list[Result] = [cell for cell in cells if cell.stored["status"] == "ok"]
    if not results:
        raise InputError(f"{argument}: no cell finished")
    for cell in cells:
        cell.run, cell.swept = argument, swept
        if cell.stored["status"] != "ok":
            name = row_name(cell.stored, [*swept, "seed"])
            log.warning("%s: %s on %s failed, and is left out", cell.path, name, cell.record["dataset"])
    return results


def _swept_in_run(cells: Sequence[SavedCell]) -> list[str]:
    """In the whole run, even if one cell of it was named."""
    run = cells[0].path.resolve().parent.parent
    is_part = len(cells) == 1 and (run / REQUEST).exists()
    records: Sequence[Figures] = gather_results(run) if is_part else [cell.stored for cell in cells]
    namesakes = grouped(records, lambda record: (record["model"], record["dataset"])).values()
    return list(dict.fromkeys(key for alike in namesakes for key in swept_keys(alike) if key not in SEED_KEYS))
