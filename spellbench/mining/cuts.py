"""The cuts of named data that use the miner. Configs in `conf/source/` name them, and pin what they yield."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from ..download.cloning import History
from ..download.cuts.tables import as_table
from ..download.fetching import Fetched
from ..text.edits import Edit, apply_edits
from .history import Repository
from .sets import TEST_SHARE, Splits, json_line, mine_splits, rows_of
from .slips import NON_WORD, Slips, analyser_of


def mined(
    *histories: History, language: str, split: str, kinds: Sequence[str], test: float = TEST_SHARE
) -> Iterator[str]:
    """What `spellbench mine` makes of these repositories."""
    repositories = tuple(Repository(*history) for history in histories)
    return (f"{json_line(*row)}\n" for row in rows_of(split, _splits(repositories, language, test)[split], kinds))


@lru_cache(maxsize=1)
def _splits(repositories: tuple[Repository, ...], language: str, test: float) -> Splits:
    """Several files are cut from one mining."""
    return mine_splits(repositories, analyser_of(language), test=test)


def cweb(files: list[Fetched]) -> Iterator[str]:
    """Each source is followed by its two annotators' versions. A slip that either mended counts.

    Real-word errors stay in the source, non-words are mended on both sides, and all else stands as it was written.
    """
    slips = Slips(analyser_of("en"))
    parts = (files[first : first + 3] for first in range(0, len(files), 3))
    rows = (row for part in parts for row in zip(*(file.text().strip("\n").split("\n") for file in part), strict=True))
    for_pairs = ((source, _slips_in(source, versions, slips)) for source, *versions in rows)
    return as_table(
        (apply_edits(source, [edit for edit in edits if edit.type == NON_WORD]), apply_edits(source, edits))
        for source, edits in for_pairs
    )


def _slips_in(source: str, versions: list[str], slips: Slips) -> list[Edit]:
    sentence, found = slips.language.sentence(source), {}
    for version in map(slips.language.sentence, reversed(versions)):
        for operation, at, end, other, other_end in Levenshtein.opcodes(sentence.forms, version.forms).as_list():
            is_one_word = operation == "replace" and end - at == other_end - other == 1
            if is_one_word and at in sentence.checked_positions and other in version.checked_positions:
                meant = version.pieces[other].text
                if not sentence.looks_like_name(at) and (kind := slips.kind_of(sentence.pieces[at].text, meant)):
                    found[at] = Edit(*sentence.span(at), meant, kind)
    return sorted(found.values())
