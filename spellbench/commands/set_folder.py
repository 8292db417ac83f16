"""The folder of a set, which `generate` and `mine` write whole or not at all."""

import json
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from ..data.pair_sources import CARD, read_card
from ..data.pairs import Pair
from ..exceptions import InputError
from ..generation.exports import FORMATS

_README = "README.md"
_ENDINGS = [ending for files in FORMATS.values() for ending in files]
# Files arrive in this order and leave in the reverse. A reader knows a set by test.jsonl, or a training set by
# train.jsonl, and so finds the card and the earlier splits wherever it finds those, even after a kill.
_FILES = [CARD, _README, *(f"{part}.{ending}" for part in ("validation", "train", "test") for ending in _ENDINGS)]
_EXAMPLES = 3  # of each kind


def check_folder(folder: Path, request: Mapping[str, Any], overwrite: bool, overwrite_option: str) -> None:
    """Unasked, only the set that the same request made may be replaced."""
    with suppress(InputError):
        overwrite |= _in_effect(request).items() <= _in_effect(read_card(folder)).items()
    try:
        present = _set_files(folder)
    except OSError as error:
        raise _unwritable(folder, error) from error
    if present and not overwrite:
        raise InputError(
            f"{present[0]}: is there already, from something else; choose another folder, or add {overwrite_option}"
        )


def _in_effect(node: Any, name: str = "") -> Any:
    """Without the options that are off and the kinds that have no weight, which an earlier version's card lacks."""
    if not isinstance(node, dict):
        return node
    on = {key: value for key, value in node.items() if value is not None and value is not False}
    return {key: _in_effect(value, key) for key, value in on.items() if value or name != "kinds"}


def _set_files(folder: Path) -> list[Path]:
    return [folder / name for name in _FILES if (folder / name).exists()]


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{folder}: cannot write the set here ({error.strerror})")


@contextmanager
def drafted(folder: Path) -> Iterator[Path]:
    """A folder to write into. Its files take the place of the old set's when the block ends well."""
    draft = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield (draft := Path(mkdtemp(prefix=".draft-", dir=folder)))
        moves = [(file, draft / f"old.{file.name}") for file in reversed(_set_files(folder))]
        _move_all_or_none(moves + [(file, folder / file.name) for file in _set_files(draft)])
    except OSError as error:
        raise _unwritable(folder, error) from error
    finally:
        if draft:
            shutil.rmtree(draft, ignore_errors=True)


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    """On a full disk even renaming can fail."""
    with ExitStack() as undoing:
        for source, target in moves:
            source.replace(target)
            undoing.callback(target.replace, source)
        undoing.pop_all()


def first_of_each_kind(pairs: Iterable[Pair]) -> list[Pair]:
    by_kind: dict[str, list[Pair]] = {}
    for pair in pairs:
        if pair.edits and len(chosen := by_kind.setdefault(pair.edits[0].type, [])) < _EXAMPLES:
            chosen.append(pair)
    return [pair for kind in sorted(by_kind) for pair in by_kind[kind]]


def card_examples(pairs: Iterable[Pair]) -> list[dict[str, str]]:
    chosen = first_of_each_kind(pairs)
    return [{"type": pair.edits[0].type, "source": pair.source, "target": pair.target} for pair in chosen]


def write_card(folder: Path, card: Mapping[str, Any], readme: str) -> None:
    (folder / CARD).write_bytes(json.dumps(card, ensure_ascii=False, indent=1).encode() + b"\n")
    (folder / _README).write_bytes(readme.encode())
