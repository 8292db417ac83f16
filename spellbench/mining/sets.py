"""From repositories to the two splits of a set."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import PurePosixPath

from ..analysis.analyser import Analyser
from ..data.pairs import Pair
from ..generation.exports import fields_of
from ..languages.language import Language
from ..storage.digests import digest
from .history import Repository
from .miner import Mined, Miner
from .slips import Slips

VERSION = 1  # raise it whenever the same commits and options would give another set
CLEAN_FOR_EACH_ERROR, TEST_SHARE = 3, 2 / 3
_LEAST_USES = 2  # of a word in the latest documents, where the language has no dictionary
_CONTEXT = 20  # characters on each side of an error, by which a copy of it is known
Splits = dict[str, list[Mined]]


def mine_splits(
    repositories: Sequence[Repository], analyser: Analyser, clean: int = CLEAN_FOR_EACH_ERROR, test: float = TEST_SHARE
) -> Splits:
    """The errors of all kinds, so that the sets of different kinds have the same files on each side."""
    slips = Slips(analyser, None if analyser.has_dictionary else _words_in_use(analyser.language, repositories))
    mined = (pair for repository in repositories for pair in Miner(repository, slips, clean).mine())
    errors: dict[str, Mined] = {}
    for pair in sorted(mined, key=lambda pair: (pair.date, pair.source, pair.commit)):
        first = pair.edits[0]
        errors.setdefault(pair.source[max(0, first.start - _CONTEXT) : first.end + _CONTEXT].lower(), pair)
    seen = {text for pair in errors.values() for text in (pair.source, pair.target)}
    for pair in errors.values():  # repositories copy from each other
        pair.clean = [other for other in pair.clean if other.source not in seen]
        seen.update(other.source for other in pair.clean)
    return _split(list(errors.values()), test)


def _words_in_use(language: Language, repositories: Sequence[Repository]) -> Callable[[str], bool]:
    uses: Counter[str] = Counter()
    for repository in repositories:
        with repository.blobs() as blobs:
            for blob in repository.latest_blobs():
                uses.update(language.sentence(blobs.text(blob)).forms)
    return lambda word: uses[language.normalise(word)] >= _LEAST_USES


def _split(errors: list[Mined], test: float) -> Splits:
    """The largest group first, each goes to the side that is furthest under its share."""
    by_file = len({pair.repository for pair in errors}) == 1
    groups: dict[str, list[Mined]] = {}
    for pair in errors:
        groups.setdefault(_lasting_name(pair.file) if by_file else pair.repository, []).append(pair)
    shares, splits = {"test": test, "train": 1 - test}, Splits(train=[], test=[])
    for group in sorted(groups.values(), key=len, reverse=True):
        open_sides = (name for name, share in shares.items() if share)
        splits[min(open_sides, key=lambda name: len(splits[name]) / shares[name])] += group
    return splits


def _lasting_name(file: str) -> str:
    """A file keeps it when it moves or changes its format."""
    path = PurePosixPath(file.lower())
    return path.parent.name if path.stem in ("readme", "index", "_index") else path.stem


def rows_of(name: str, errors: Sequence[Mined], kinds: Collection[str]) -> Iterator[tuple[Pair, Mined]]:
    """By file, and within one in an order that does not show which sentences are clean."""
    chosen = [row for pair in errors if pair.kind in kinds for row in (pair, *pair.clean)]
    for number, row in enumerate(sorted(chosen, key=lambda row: (row.repository, row.file, digest(row.source))), 1):
        yield Pair(f"{name}-{number}", f"{row.repository}/{row.file}", row.source, row.target, tuple(row.edits)), row


def json_line(pair: Pair, row: Mined) -> str:
    origin = {key: getattr(row, key) for key in ("kind", "repository", "commit", "file", "date", "written")}
    return json.dumps(fields_of(pair) | origin, ensure_ascii=False)
