"""Where error sets come from: the `_target_`s of `conf/dataset/*.yaml`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..exceptions import InputError
from ..text.files import read_versioned
from ..validation import check_choice, existing_path
from . import hugging_face
from .pair_formats import PairReader, checked
from .pairs import ErrorSet, Pair

CARD, CARD_FORMAT = "card.json", 1
_TUNING_SPLITS = ("train", "validation", "valid", "dev")
_PARALLEL_ENDINGS = {"source": "target", "src": "tgt"}


def files(path: str, tuning: str | None = None, **options: Any) -> ErrorSet:
    """A file of pairs, a folder with `test.*` and perhaps `train.*`, or a saved `datasets` folder.

    `tuning` is a file of pairs to tune on in place of the set's own.
    """
    reader = PairReader(**options)
    found = _read_location(existing_path(path), reader)
    return found if tuning is None else replace(found, tuning=reader.read(existing_path(tuning)))


def _read_location(location: Path, reader: PairReader) -> ErrorSet:
    if not location.is_dir():
        return ErrorSet([], reader.read(location))
    if hugging_face.is_saved_dataset(location):
        return _from_splits(hugging_face.saved_splits(location), str(location), reader)
    test = _read_split(location, "test", reader)
    if not test:
        raise InputError(f"{location}: no file named test.* in this folder")
    card = read_card(location) if (location / CARD).exists() else {}
    return ErrorSet(_read_split(location, "train", reader), test, [], card.get("generator"), card.get("filter"))


def read_card(folder: Path) -> dict[str, Any]:
    return read_versioned(folder / CARD, "a spellbench data card", CARD_FORMAT)


def parallel(
    source: str, target: str, train_source: str | None, train_target: str | None, encoding: str | None
) -> ErrorSet:
    if (train_source is None) != (train_target is None):
        raise InputError("give both dataset.train_source and dataset.train_target, or neither")
    reader = PairReader(encoding)
    tuning = []
    if train_source and train_target:
        tuning = reader.parallel(existing_path(train_source), existing_path(train_target))
    return ErrorSet(tuning, reader.parallel(existing_path(source), existing_path(target)))


def hub(id: str, subset: str | None, revision: str | None, **options: Any) -> ErrorSet:
    return _from_splits(hugging_face.hub_splits(id, subset, revision), id, PairReader(**options))


def _from_splits(splits: dict[str, hugging_face.Rows], name: str, reader: PairReader) -> ErrorSet:
    test = splits.get("") or splits[check_choice(f"split of {name}:", "test", splits)]
    tuning = list(reader.from_rows(next(filter(None, map(splits.get, _TUNING_SPLITS)), iter(())), name))
    return ErrorSet(checked(tuning, name) if tuning else [], checked(reader.from_rows(test, name), name))


def _read_split(folder: Path, split: str, reader: PairReader) -> list[Pair]:
    named = (file for file in sorted(folder.iterdir()) if file.name.lower().startswith(f"{split}."))
    found = {file.name[len(split) + 1 :].lower().removesuffix(".gz"): file for file in named}
    # A generated set may be there in several formats; JSONL alone has the edits and documents.
    if "jsonl" in found:
        if split == "train" and not found["jsonl"].stat().st_size:  # generated with split.tuning=0
            return []
        return reader.read(found["jsonl"])
    for source, target in _PARALLEL_ENDINGS.items():
        if source in found:
            return reader.parallel(found[source], found.get(target) or existing_path(folder / f"{split}.{target}"))
    if len(found) > 1:
        raise InputError(f"{folder}: which of {', '.join(file.name for file in found.values())} is meant?")
    return [pair for file in found.values() for pair in reader.read(file)]
