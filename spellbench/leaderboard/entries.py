"""The leaderboard's records: figures, settings and each sentence's counts, and no text of any set."""

import json
import logging
import re
from collections.abc import Iterable, Sequence
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..config.paths import portable
from ..evaluation.counts import Counts, metric_names
from ..evaluation.signature import Signature
from ..exceptions import InputError
from ..reporting.figures import COSTS, corrects, figure
from ..results.record import Record
from ..storage.digests import digest
from ..text.files import read_versioned, write_atomically
from .saved import SavedCell, saved_cells

log = logging.getLogger(__name__)
FORMAT = 1
LOCAL_BOARD = Path("outputs", "leaderboard")


class Entry(NamedTuple):
    record: Record
    signature: Signature
    counts: np.ndarray  # a row for each test sentence


def add_runs(runs: Sequence[str], board: Path, replace: bool) -> list[Record]:
    """Nothing is added unless every finished cell passes its check."""
    records = []
    for cell in (cell for run in runs for cell in saved_cells(run)):
        if cell.record["status"] == "ok":
            records.append(_record(cell))
        else:
            log.warning("%s: this cell failed, and is left out", cell.folder)
    if not records:
        raise InputError(f"{', '.join(runs)}: no cell finished")
    by_path: dict[Path, Record] = {}
    for record in records:
        path = board / _file_name(record)
        if _answers(by_path.setdefault(path, record)) != _answers(record):
            raise InputError(f"two cells of {record['model']} look alike but score differently; set model.name apart")
        if path.exists() and not replace and _answers(_read_entry(path).record) != _answers(record):
            raise InputError(f"{path}: has other results of {record['model']}; add --replace, or set model.name apart")
    for path, record in by_path.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{board}: cannot write the leaderboard here ({error.strerror})") from error
        log.info("%s %s", "replaced" if path.exists() else "added", path)
        fields = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in record.items())
        write_atomically(path, "{\n" + ",\n".join(fields) + "\n}\n")  # a line for each field makes a readable diff
    return records


def _answers(record: Record) -> list[object]:
    return [record["patterns"], record["pattern_of_sentence"]]


def _record(cell: SavedCell) -> Record:
    cell.check()
    record = cell.record
    patterns, of_sentence = np.unique(np.array(cell.counts), axis=0, return_inverse=True)
    return {
        "format": FORMAT,
        **{key: record[key] for key in ("model", "dataset", "seed")},
        "signature": str(cell.signature),
        "settings": portable({group: cell.config[group] for group in ("model", "lexicon", "analyser")}),
        "pretrained": portable(record.get("pretrained", [])),
        **Counts.total(cell.counts).metrics(corrects(record)),
        **{name: _rounded(record.get(name)) for name in COSTS},
        "curves": {
            task: [list(map(_rounded, point)) for point in points] for task, points in record.get("curves", {}).items()
        },
        "patterns": patterns.tolist(),
        "pattern_of_sentence": " ".join(map(str, of_sentence.ravel().tolist())),
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.3g}")


def _file_name(record: Record) -> Path:
    """One for each system, seed and signature."""
    folder, model = (re.sub(r"[^\w-]+", "_", str(record[key]))[:50] or "_" for key in ("dataset", "model"))
    identity = digest([record[key] for key in ("model", "settings", "seed", "signature", "pretrained")])
    return Path(folder, f"{model}-{identity[:8]}.json")


def default_boards() -> list[Path]:
    """The records that come with spellbench, and those of the current folder."""
    return [Path(str(files("spellbench.records"))), LOCAL_BOARD]


def read_entries(boards: Iterable[Path]) -> list[Entry]:
    paths = {path.relative_to(board): path for board in boards for path in board.glob("*/*.json")}
    return [_read_entry(paths[name]) for name in sorted(paths)]


def _read_entry(path: Path) -> Entry:
    record = read_versioned(path, "a leaderboard record", FORMAT)
    try:
        counts = np.array(record["patterns"], dtype=np.int64)[list(map(int, record["pattern_of_sentence"].split()))]
        total = Counts(*counts.sum(axis=0).tolist())
        entry = Entry(record, Signature.parse(record["signature"]), counts)
        is_true = all(abs(figure(record, name) - total.metric(name)) < 1e-9 for name in metric_names(corrects(record)))  # type: ignore[operator]
        is_whole = {"model", "dataset", "seed", "settings", "pretrained", "curves", *COSTS} <= record.keys()
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, OverflowError):
        is_whole = False
    if not is_whole:
        raise InputError(f"{path}: not a leaderboard record")
    if not is_true:
        raise InputError(f"{path}: its figures are not those of its sentences' counts")
    return entry
