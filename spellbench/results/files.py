"""The files that hold a run's records and predictions."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from ..data.pairs import Pair
from ..exceptions import InputError
from ..text.files import read_json_lines, read_versioned, write_atomically
from .record import Prediction, Record

FORMAT = 2
PREDICTIONS_FORMAT = 3
REQUEST, RESULTS, CELLS = "run.json", "results.json", "cells"
CELL_CONFIG, CELL_RESULT, PREDICTIONS = "config.yaml", "result.json", "predictions.jsonl"


def write_results(path: Path, records: Sequence[Record], **more: Any) -> None:
    content = {"format": FORMAT, "results": records, **more}
    write_atomically(path, json.dumps(content, ensure_ascii=False, indent=1) + "\n")


def read_results(path: Path) -> list[Record]:
    records = read_versioned(path, "a spellbench result", FORMAT).get("results")
    needed = {"model", "dataset", "seed", "status"}
    if not isinstance(records, list) or not all(isinstance(row, dict) and needed <= row.keys() for row in records):
        raise InputError(f"{path}: not a spellbench result")
    return records


def cell_folders(run: Path) -> list[Path]:
    folders = (file.parent for file in run.glob(f"{CELLS}/*/{CELL_RESULT}") if file.parent.name.isdecimal())
    return sorted(folders, key=lambda folder: int(folder.name))


def gather_results(run: Path, unsaved: Sequence[Record] = ()) -> list[Record]:
    saved = [record for folder in cell_folders(run) for record in read_results(folder / CELL_RESULT)]
    by_cell = {int(Path(record["cell"]).name): record for record in [*unsaved, *saved]}
    return [by_cell[number] for number in sorted(by_cell)]


def format_of_row(pair: Pair) -> int:
    """The oldest whose readers would not misjudge this pair's line of predictions."""
    return 3 if pair.weight != 1 else 2 if pair.other_targets else 1


def write_predictions(cell: Path, rows: Sequence[Prediction]) -> None:
    write_atomically(cell / PREDICTIONS, "".join(f"{json.dumps(row, ensure_ascii=False)}\n" for row in rows))


def read_predictions(cell: Path) -> list[Prediction]:
    path, rows = cell / PREDICTIONS, []
    for number, row in read_json_lines(path):
        others = row.get("other_targets", [])
        texts = [*map(row.get, ("source", "target", "prediction")), *(others if isinstance(others, list) else [None])]
        is_whole = all(isinstance(text, str) for text in texts)
        is_whole &= isinstance(weight := row.get("weight", 1), int | float) and 0 < weight < math.inf
        if isinstance(row.get("format"), int) and row["format"] > PREDICTIONS_FORMAT:
            raise InputError(f"{path}:{number}: written in format {row['format']} by a newer spellbench")
        if not (is_whole and isinstance(row.get("findings"), list)):
            raise InputError(f"{path}:{number}: not a spellbench prediction")
        rows.append(cast(Prediction, row))
    return rows
