"""Telling the cells of a sweep apart by their overrides."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from .record import Figures

SEED_KEYS = ("seed", "split.seed")
NAME_KEYS = ("model", "model.name", "dataset", "dataset.name")  # these name a row and a table
Key = TypeVar("Key")
Item = TypeVar("Item")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def chooses_system(key: str) -> bool:
    """Any other key sets a condition, and only systems under the same conditions are like for like."""
    return key.split(".")[0] in ("model", "scorer")


def swept_keys(records: Sequence[Figures]) -> list[str]:
    """The overrides whose value differs between cells, without those that the names of rows and tables show."""

    def varies(key: str, among: Sequence[Figures]) -> bool:
        return len({record["overrides"].get(key) for record in among}) > 1

    namesakes = grouped(records, lambda record: record["model"]).values()
    in_names = NAME_KEYS if any(varies("scorer", alike) for alike in namesakes) else (*NAME_KEYS, "scorer")
    keys = dict.fromkeys(key for record in records for key in record["overrides"])
    return [key for key in keys if key not in in_names and varies(key, records)]


def row_name(record: Figures, swept: Sequence[str]) -> str:
    overrides = record.get("overrides", {})
    return " ".join([record["model"], *(f"{key}={overrides[key]}" for key in swept if key in overrides)])
