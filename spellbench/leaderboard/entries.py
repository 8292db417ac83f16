"""The leaderboard's records: figures, settings and each sentence's counts, and no text of any set."""

import json
import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from ..config.ids import ID
from ..config.publishing import portable, without_arguments
from ..evaluation import scoring
from ..evaluation.counts import Counts, figures_of
from ..evaluation.metrics import METRICS, nested
from ..evaluation.signature import LEAKED, NO_TEXT, Signature
from ..exceptions import InputError
from ..migrations import UNDECLARED, as_it_read, migrated_record, undeclared_word_lists
from ..pipeline.corpora import name_of
from ..results.record import COSTS, Figures, corrects, figure
from ..results.result import Result, as_typed
from ..results.saved import SavedCell, saved_cells
from ..storage.digests import digest
from ..storage.folders import sole_writer, writing
from ..text.files import read_versioned, visible, write_atomically
from .commands import command_of, preparation_of, remember_files

log = logging.getLogger(__name__)
FORMAT = 5
_FIELDS = {"model", "dataset", "seed", "word_lists", "curves", "corpus", "usage", *COSTS}
LOCAL_BOARD = Path("outputs", "leaderboard")
_ARCHIVE = "archive"  # the folder, within a board, of the records that have left the front page


def _flattened(settings: Mapping[str, Any]) -> dict[str, Any]:
    """By the keys that set them on a command line."""
    groups = dict(settings)
    if groups["model"].get(ID) == "model/channel":
        groups["model"] = dict(groups["model"])
        groups["scorer"] = groups["model"].pop("scorer")
    return {f"{group}.{key}": value for group, node in groups.items() for key, value in node.items()}


def given_in(entry: Result) -> dict[str, str]:
    """The settings by which a user can choose among records, as they would be typed."""
    settings = _flattened(entry.config) | {"corpus": entry.record["corpus"] or entry.signature.train}
    return {key: as_typed(value) for key, value in settings.items()}


def telling_settings(record: Figures) -> dict[str, Any]:
    """Those that tell two systems apart. One that is off counts as absent, so a new option splits no row."""
    flat = _flattened(record["settings"])
    used = {key: value for key, value in flat.items() if value is not None and value is not False}
    used.pop("model.max_cut_off", None)  # it decides whether a cell fails, and no score
    # A command is one row, whether its record has all of it or only the program's name.
    used.pop("model.publish_command", None)
    if isinstance(command := used.get("model.command"), str | list) and command:
        used["model.command"] = without_arguments(command)
    return used | {"weights": [weights["revision"] for weights in record["pretrained"]]}


def add_runs(runs: Sequence[str], board: Path, replace: bool, weights_read: str | None = None) -> list[Figures]:
    """Nothing is added unless every finished cell passes its check. `weights_read` is said of outside weights."""
    cells = [cell for run in runs for cell in saved_cells(run)]
    finished = [cell for cell in cells if cell.stored["status"] == "ok"]
    honest = [cell for cell in finished if not cell.trained_on_test_text]
    if not honest:
        cause = "its models had the test text in training, and are never ranked" if finished else "no cell finished"
        raise InputError(f"{', '.join(runs)}: {cause}")
    for cell in cells:
        if cell not in honest:
            cause = "had the test text in training" if cell in finished else "failed"
            log.warning("%s: this cell %s, and is left out", cell.path, cause)
    records = [record_of(cell, weights_read) for cell in honest]
    with sole_writer(board, "the leaderboard", waits=True):  # adding is quick, and jobs may end together
        _write_records(records, board, replace)
    for cell, record in zip(honest, records, strict=True):
        remember_files(cell, record)
    return records


def _write_records(records: Sequence[Figures], board: Path, replace: bool) -> None:
    by_path: dict[Path, Figures] = {}
    for record in records:
        path = _place_of(record, board)
        if not _answer_alike(by_path.setdefault(path, record), record):
            raise InputError(f"two cells of {record['model']} look alike but score differently; set model.name apart")
        if path.exists() and not replace and not _answer_alike(read_entry(path).record, record):
            raise InputError(f"{path}: has other results of {record['model']}; add --replace, or set model.name apart")
    for path, record in by_path.items():
        with writing(board, "the leaderboard"):
            path.parent.mkdir(exist_ok=True)
        log.info("%s %s", "replaced" if path.exists() else "added", path)
        write_record(path, record)


def _place_of(record: Figures, board: Path) -> Path:
    """A record that was migrated may lie under the name that its earlier signature gave it."""
    name = _file_name(record)
    for path in sorted((board / name.parent).glob(f"{name.stem.rpartition('-')[0]}-????????.json")):
        with suppress(InputError):  # that of another row, which showing the board complains of
            if _file_name(read_entry(path).record) == name:
                return path
    return board / name


def write_record(path: Path, record: Figures) -> None:
    fields = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in record.items())
    write_atomically(path, "{\n" + ",\n".join(fields) + "\n}\n")  # a line for each field makes a readable diff


def _columns_of(record: Figures) -> dict[str, np.ndarray]:
    """Each count's value in every test sentence, times the sentence's weight."""
    rows = np.array(record["patterns"], dtype=float)[list(map(int, record["pattern_of_sentence"].split()))]
    whole = rows.astype(np.int64)
    return dict(zip(record["columns"], (whole if np.array_equal(whole, rows) else rows).T, strict=True))


def _answer_alike(first: Figures, second: Figures) -> bool:
    ours, theirs = _columns_of(first), _columns_of(second)
    return all(np.array_equal(ours[name], theirs[name]) for name in ours.keys() & theirs.keys())


def record_of(cell: SavedCell, weights_read: str | None = None) -> Figures:
    cell.check()
    record: Figures = cell.record
    patterns, of_sentence = np.unique(cell.counts, axis=0, return_inverse=True)
    config = cell.config
    with cell.where_it_started():
        settings = portable({group: config[group] for group in ("model", "lexicon", "analyser")})
        source = record.get("saved_model") or {"settings": settings, "corpus": name_of(config["corpus"])}
        command, preparation, settings = command_of(cell), preparation_of(cell), portable(source["settings"])
        signature = as_it_read(cell.signature, settings["model"])
        pretrained, word_lists = portable(record.get("pretrained", [])), portable(record.get("word_lists"))
    return {
        "format": FORMAT,
        **{key: record[key] for key in ("model", "dataset", "seed")},
        "command": command,
        "preparation": preparation,
        "signature": str(signature),
        "corpus": None if signature.train == NO_TEXT else source["corpus"],
        "settings": settings,
        "pretrained": pretrained,
        "weights_read": (weights_read or UNDECLARED) if cell.signature.pretrained == "yes" else None,
        "word_lists": word_lists if "word_lists" in record else undeclared_word_lists(settings),
        **figures_of(cell.sentence_counts, corrects(record)),
        **{name: _rounded(record.get(name)) for name in COSTS},
        "device": record.get("device"),
        "usage": record.get("usage", {}),
        "curves": {
            task: [list(map(_rounded, point)) for point in points] for task, points in record.get("curves", {}).items()
        },
        "columns": Counts._fields,
        "patterns": patterns.tolist(),
        "pattern_of_sentence": " ".join(map(str, of_sentence.ravel().tolist())),
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.3g}")


def _file_name(record: Figures) -> Path:
    """One for each system, seed and signature."""
    folder, model = (re.sub(r"[^\w-]+", "_", str(record[key]))[:50] or "_" for key in ("dataset", "model"))
    signature = scoring.identifying(record["signature"])
    identity = digest([telling_settings(record), record["model"], record["seed"], signature])
    return Path(folder, f"{model}-{identity[:8]}.json")


def default_boards() -> list[Path]:
    """The records that come with spellbench, and those of the current folder."""
    return [Path(str(files("spellbench.records"))), LOCAL_BOARD]


def read_entries(boards: Iterable[Path]) -> list[Result]:
    """A record of a later board takes the place of one of the same system, seed and signature."""
    found: dict[Path, Result] = {}
    for board in boards:
        for folder in (board / _ARCHIVE, board):
            for entry in map(read_entry, visible(folder.glob("*/*.json"))):
                entry.is_archived = folder != board
                found[_file_name(entry.record)] = entry
    return sorted(found.values(), key=lambda entry: (entry.path.parent.name, entry.path.name))


def _as_result(record: Figures, path: Path) -> Result:
    """Its metrics are worked out from the counts, as some may be newer than the record."""
    columns, signature = _columns_of(record), Signature.parse(record["signature"])
    if scoring.ranks_with_current(signature):
        signature = signature._replace(scorer=str(scoring.VERSION))
    absent = np.zeros_like(columns["sentences"])
    entry = Result(record, signature, np.column_stack([columns.get(name, absent) for name in Counts._fields]), path)
    entry.metrics = [
        name for name in entry.metrics if {*METRICS[name].numerator, *METRICS[name].denominator} <= columns.keys()
    ]
    entry.record = {**record, **nested({name: entry.total.metric(name) for name in entry.metrics})}
    entry.config = record["settings"]
    entry.commands = [*record["preparation"], record["command"]] if record["command"] else []
    return entry


def read_entry(path: Path) -> Result:
    stored = read_versioned(path, "a leaderboard record", FORMAT)
    try:
        record = migrated_record(stored)
        entry = _as_result(record, path)
        # A metric that is newer than the record has no claim to check.
        claims = {name: claim for name in entry.metrics if (claim := figure(record, name)) is not None}
        is_true = all(abs(claim - entry.total.metric(name)) < 1e-9 for name, claim in claims.items())
        is_whole = bool(claims and telling_settings(record)) and record.keys() >= _FIELDS
        is_whole &= all(isinstance(text, str) for text in [*entry.commands, record["weights_read"] or ""])
        is_whole &= all(isinstance(count, int) for count in record["usage"].values())
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, OverflowError):
        is_whole = False
    if not is_whole:
        raise InputError(f"{path}: not a leaderboard record")
    if not is_true:
        raise InputError(f"{path}: its figures are not those of its sentences' counts")
    if entry.signature.train.startswith(LEAKED):
        raise InputError(f"{path}: its model had the test text in training, so it cannot be ranked; remove it")
    return entry
