"""Where error sets come from: the `_target_`s of `conf/dataset/*.yaml`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..config.paths import exists
from ..exceptions import InputError
from ..text.files import read_versioned
from ..validation import check_choice, existing_path
from . import hugging_face
from .pair_formats import PairReader, checked
from .pairs import ErrorSet, Pair

CARD, CARD_FORMAT = "card.json", 1
Paths = str | Sequence[str]
_VALIDATION_SPLITS = ("validation", "valid", "dev")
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
        return _saved_dataset(location, reader)
    test = _read_split(location, "test", reader)
    if not test:
        raise InputError(f"{location}: no file named test.* in this folder")
    card = read_card(location) if (location / CARD).exists() else {}
    tuning, is_apart = (
        _read_split(location, "train", reader),
        card.get("config", {}).get("errors", {}).get("pairs_apart"),
    )
    return ErrorSet(tuning, test, [], card.get("generator"), card.get("filter"), bool(is_apart))


def read_card(folder: Path) -> dict[str, Any]:
    return read_versioned(folder / CARD, "a spellbench data card", CARD_FORMAT)


def parallel(
    source: str, target: Paths, train_source: str | None, train_target: Paths | None, encoding: str | None
) -> ErrorSet:
    """Files with a sentence on each line. Each of several targets holds one reference."""
    if (train_source is None) != (train_target is None):
        raise InputError("give both dataset.train_source and dataset.train_target, or neither")

    def read(sources: str, targets: Paths) -> list[Pair]:
        paths = [sources, *(targets if isinstance(targets, list | tuple) else [targets])]
        if len(paths) == 1:
            raise InputError(f"{sources}: no file of targets is given for it")
        return PairReader(encoding).parallel(*map(existing_path, paths))

    return ErrorSet(read(train_source, train_target) if train_source and train_target else [], read(source, target))


def hub(
    id: str, subset: str | None, revision: str | None, split: str = "test", tuning: str | None = None, **options: Any
) -> ErrorSet:
    """`tuning` is a split, or a file of pairs. Without it, a validation split is preferred to `train`."""
    splits, reader = hugging_face.hub_splits(id, subset, revision), PairReader(**options)
    test = _pairs_of(splits, check_choice(f"dataset.split of {id}:", split, splits), id, reader)
    if tuning is None:
        tuning = next((name for name in (*_VALIDATION_SPLITS, "train") if name in splits and name != split), None)
    elif tuning == split:
        raise InputError(f"{id}: dataset.tuning and dataset.split are both {split}; nothing may be tuned on the test")
    elif tuning not in splits and exists(str(tuning)):
        return ErrorSet(reader.read(existing_path(tuning)), test)
    if tuning is None:
        return ErrorSet([], test)
    check_choice(f"dataset.tuning of {id}:", tuning, splits)
    return ErrorSet(_pairs_of(splits, tuning, id, reader, may_be_empty=True), test)


def _saved_dataset(folder: Path, reader: PairReader) -> ErrorSet:
    splits, name = hugging_face.saved_splits(folder), str(folder)
    test = _pairs_of(splits, "" if "" in splits else check_choice(f"split of {name}:", "test", splits), name, reader)
    tuning = next((split for split in ("train", *_VALIDATION_SPLITS) if split in splits), None)
    return ErrorSet(_pairs_of(splits, tuning, name, reader, may_be_empty=True) if tuning else [], test)


def _pairs_of(
    splits: dict[str, hugging_face.Rows], split: str, name: str, reader: PairReader, may_be_empty: bool = False
) -> list[Pair]:
    pairs = list(reader.from_rows(splits[split], name))
    return checked(pairs, name) if pairs or not may_be_empty else []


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
