"""Finished cells in the cache, and why one is not there."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..results.record import Measurements, Prediction
from ..storage.cache import cache_folder
from ..storage.parts import Part

_KEY_FILE = "key.json"
_MOST_NAMED = 4


@dataclass
class FinishedCell(Part):
    measurements: Measurements
    rows: list[Prediction]
    key: dict[str, Any]  # its `model` and `dataset`, and the `parts` of its key

    def save(self, folder: Path) -> None:
        super().save(folder)
        (folder / _KEY_FILE).write_text(json.dumps(self.key), encoding="utf-8")  # to be read without the rows


def cached_keys() -> Iterator[dict[str, Any]]:
    for file in cache_folder().glob(f"{FinishedCell.__name__}-*/part/{_KEY_FILE}"):
        try:
            key = json.loads(file.read_bytes())
            yield {"model": key["model"], "dataset": key["dataset"], "parts": dict(key["parts"])}
        except (OSError, ValueError, KeyError, TypeError):  # being removed, or damaged
            continue


def what_changed(parts: Mapping[str, str], earlier: Sequence[Mapping[str, str]]) -> str:
    """The parts in which the nearest of the earlier keys differs."""
    differences = ([name for name in {**other, **parts} if parts.get(name) != other.get(name)] for other in earlier)
    names = min(differences, key=len) or ["spellbench's code"]  # that of the cache itself
    return ", ".join(names[:_MOST_NAMED]) + (f" and {len(names) - _MOST_NAMED} more" if names[_MOST_NAMED:] else "")
