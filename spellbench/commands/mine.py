"""`spellbench mine`: clones in, a folder with a set of people's errors and its data card out."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..data.pair_sources import CARD_FORMAT
from ..data.pairs import RECENT, Pair
from ..exceptions import InputError
from ..generation.exports import FORMATS, HEADERS
from ..mining.history import Repository
from ..mining.miner import Mined
from ..mining.sets import CLEAN_FOR_EACH_ERROR, TEST_SHARE, VERSION, json_line, mine_splits, rows_of
from ..mining.slips import KINDS, analyser_of
from ..reporting.card import mined_readme
from ..storage.digests import file_digest
from ..validation import check_choice, check_number
from .set_folder import card_examples, drafted_set, write_card


class Options(NamedTuple):
    language: str = "en"
    kinds: Sequence[str] = KINDS
    paths: Sequence[str] = ()
    clean: int = CLEAN_FOR_EACH_ERROR
    test: float = TEST_SHARE


def mine(
    clones: Sequence[str], output: str, options: Options, overwrite: bool = False, config_dir: str | None = None
) -> dict[str, Any]:
    """Returns the data card."""
    kinds = sorted({check_choice("kind of error", kind, KINDS) for kind in options.kinds})
    check_number("--clean", options.clean, 0, whole=True)
    check_number("--test", options.test, 0.01, 1)
    folder = Path(output).expanduser()
    repositories = [Repository(name, clone, paths=options.paths) for name, clone in _named(clones).items()]
    request = {
        "format": CARD_FORMAT,
        "name": folder.absolute().name,
        "miner": VERSION,
        "repositories": [{"name": repository.name, "commit": repository.commit} for repository in repositories],
        "config": options._asdict() | {"kinds": kinds, "paths": list(options.paths)},
    }
    with drafted_set(folder, request, overwrite, "--overwrite") as draft:
        analyser = analyser_of(options.language, config_dir)
        splits = mine_splits(repositories, analyser, options.clean, options.test)
        rows = {name: list(rows_of(name, errors, kinds)) for name, errors in splits.items()}
        if not rows["test"]:
            rows = {"train": [], "test": list(rows_of("test", splits["train"], kinds))}
        if not rows["test"]:
            wanted = "" if len(kinds) == len(KINDS) else f" of the kind {' or '.join(kinds)}"
            raise InputError(
                f"{', '.join(clones)}: no commit mends an error{wanted} in prose of --language {options.language}"
            )
        card = request | {
            "splits": {name: _write_part(draft, name, part) for name, part in rows.items()},
            "notes": [] if rows["train"] or options.test == 1 else ["too few files have errors for a train split"],
            "examples": card_examples(pair for pair, _ in rows["train"] or rows["test"]),
        }
        return write_card(draft, card, mined_readme(card))


def _named(clones: Sequence[str]) -> dict[str, str]:
    """By their folders, and where those are alike by as many folders above as tell them apart."""
    by_folder = {Path(clone).expanduser().resolve(): clone for clone in clones}
    parts = [folder.parts[1:-1] if folder.name == ".git" else folder.parts[1:] for folder in by_folder]
    depth = next((n for n in range(1, 99) if len({part[-n:] for part in parts}) == len(set(parts))), 1)
    return {"/".join(part[-depth:]): clone for part, clone in zip(parts, by_folder.values(), strict=True)}


def _write_part(folder: Path, name: str, rows: Sequence[tuple[Pair, Mined]]) -> dict[str, Any]:
    """Returns what the card says of it."""
    for ending, write in (item for writers in FORMATS.values() for item in writers.items()):
        lines = (json_line(pair, row) if ending == "jsonl" else write(pair) for pair, row in rows)
        (folder / f"{name}.{ending}").write_bytes(
            (HEADERS.get(ending, "") + "".join(f"{line}\n" for line in lines)).encode()
        )
    mined = [row for _, row in rows]
    kinds = Counter(edit.type for row in mined for edit in row.edits)
    return {
        "sentences": len(mined),
        "clean": sum(not row.edits for row in mined),
        "words": sum(len(row.source.split()) for row in mined),
        "errors": kinds.total(),
        "errors_by_kind": dict(sorted(kinds.items())),
        "recent_errors": sum(len(row.edits) for row in mined if (row.written or "") >= RECENT),
        "repositories": sorted({row.repository for row in mined}),
        "fingerprint": file_digest(folder / f"{name}.jsonl"),
    }
