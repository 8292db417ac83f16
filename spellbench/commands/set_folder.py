"""The folder of a set, which `generate` and `mine` write whole or not at all."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..data.pair_sources import CARD, read_card
from ..data.pairs import Pair
from ..exceptions import InputError
from ..generation.exports import FORMATS
from ..storage.folders import OwnFiles, digests_in, drafted, sole_writer, writing

_README = "README.md"
_ENDINGS = [ending for files in FORMATS.values() for ending in files]
# Files arrive in this order and leave in the reverse. A reader knows a set by test.jsonl, or a training set by
# train.jsonl, and so finds the card and the earlier splits wherever it finds those, even after a kill.
_FILES = [CARD, _README, *(f"{part}.{ending}" for part in ("validation", "train", "test") for ending in _ENDINGS)]
_EXAMPLES = 3  # of each kind


@contextmanager
def drafted_set(folder: Path, request: Mapping[str, Any], overwrite: bool, overwrite_option: str) -> Iterator[Path]:
    """Give a folder to write into, whose files take the place of the old set's if the block ends well.

    Unasked, only the set that the same request made may be replaced.
    """
    with sole_writer(folder, "the set"), writing(folder, "the set"):
        own: OwnFiles = {}
        with suppress(InputError, KeyError, TypeError, AttributeError):  # there is no card of ours
            card = read_card(folder)
            own = _own_files(card)
            overwrite |= _in_effect(request).items() <= _in_effect(card).items()
        present = [folder / name for name in _FILES if (folder / name).exists()]
        if present and not overwrite:
            advice = f"choose another folder, or add {overwrite_option}"
            raise InputError(f"{present[0]}: is there already, from something else; {advice}")
        with drafted(folder, own, last=_FILES) as draft:
            yield draft


def _own_files(card: Mapping[str, Any]) -> OwnFiles:
    if "files" in card:
        return {CARD: None} | {name: card["files"][name] for name in _FILES if name in card["files"]}
    # A card without the list does not say which exports were written, so none may stay and none is removed.
    exports = {f"{part}.{ending}": "unknown" for part in card["splits"] for ending in _ENDINGS}
    pairs = {f"{name}.jsonl": part["fingerprint"] for name, part in card["splits"].items()}
    return {CARD: None, _README: None} | exports | pairs


def _in_effect(node: Any, name: str = "") -> Any:
    """Without the options that are off and the kinds that have no weight, which an earlier version's card lacks."""
    if not isinstance(node, dict):
        return node
    on = {key: value for key, value in node.items() if value is not None and value is not False}
    return {key: _in_effect(value, key) for key, value in on.items() if value or name != "kinds"}


def first_of_each_kind(pairs: Iterable[Pair]) -> list[Pair]:
    by_kind: dict[str, list[Pair]] = {}
    for pair in pairs:
        if pair.edits and len(chosen := by_kind.setdefault(pair.edits[0].type, [])) < _EXAMPLES:
            chosen.append(pair)
    return [pair for kind in sorted(by_kind) for pair in by_kind[kind]]


def card_examples(pairs: Iterable[Pair]) -> list[dict[str, str]]:
    chosen = first_of_each_kind(pairs)
    return [{"type": pair.edits[0].type, "source": pair.source, "target": pair.target} for pair in chosen]


def write_card(folder: Path, card: Mapping[str, Any], readme: str) -> dict[str, Any]:
    """Write the README and the card, which gains the digest of each file. Returns that card."""
    (folder / _README).write_bytes(readme.encode())
    whole = {**card, "files": digests_in(folder)}
    (folder / CARD).write_bytes(json.dumps(whole, ensure_ascii=False, indent=1).encode() + b"\n")
    return whole
