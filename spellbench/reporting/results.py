"""The output folder of a run."""

import json
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..problems import InputError
from .layout import as_csv, as_markdown
from .tables import FIGURES, Record, figure, swept_keys, tables

FORMAT = 1
CELL_RESULT = "result.json"
_REQUEST = "run.json"
_OURS = (_REQUEST, "cells", "results.json", "results.csv", "results.md", "multirun.yaml")


def write_atomically(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(text, encoding="utf-8", newline="")
    draft.replace(path)


def claim_folder(folder: Path, request: list[str], overwrite: bool) -> None:
    """Make the folder ready. Results in it are replaced only by the same command, or when asked."""
    content = json.dumps({"format": FORMAT, "overrides": request}, ensure_ascii=False, indent=1)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        present = [folder / name for name in _OURS if (folder / name).exists()]
        is_same = (folder / _REQUEST).exists() and (folder / _REQUEST).read_bytes() == content.encode()
        if present and not (is_same or overwrite):
            raise InputError(f"{folder}: holds the results of another run; choose another, or add overwrite=true")
        for path in present:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        write_atomically(folder / _REQUEST, content)
    except OSError as error:
        raise InputError(f"{folder}: cannot write results here ({error.strerror})") from error


def write_results(path: Path, records: Sequence[Record]) -> None:
    write_atomically(path, json.dumps({"format": FORMAT, "results": records}, ensure_ascii=False, indent=1) + "\n")


def gather_results(folder: Path) -> list[dict[str, Any]]:
    files = sorted(folder.glob(f"cells/*/{CELL_RESULT}"), key=lambda file: int(file.parent.name))
    return [record for file in files for record in json.loads(file.read_bytes())["results"]]


def write_reports(folder: Path, records: Sequence[Record], paper: Mapping[str, Any] | None) -> None:
    write_results(folder / "results.json", records)
    write_atomically(folder / "results.md", "\n\n".join(map(as_markdown, tables(records, paper))) + "\n")
    swept = [key for key in swept_keys(records) if key != "seed"]
    before, after = ["model", "dataset", "seed", "status"], ["signature", "error"]
    header = [*before, *swept, *(path.replace(".", "_") for path in FIGURES), *after]
    rows = [
        [
            *map(record.get, before),
            *map(record["overrides"].get, swept),
            *(figure(record, path) for path in FIGURES),
            *map(record.get, after),
        ]
        for record in records
    ]
    write_atomically(folder / "results.csv", as_csv([header, *rows]))
