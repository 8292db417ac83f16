"""One kind of error out of a corpus in which people marked many."""

import unicodedata
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from ...data.m2 import M2Block, m2_blocks
from ..fetching import Fetched
from .tables import as_table

_NO_DIACRITICS = [str.maketrans({"đ": typed}) for typed in ("dj", "d")]


def spelling_of_m2(files: list[Fetched]) -> Iterator[str]:
    """Errors of the type R:SPELL, and das for dass or the reverse. All others are mended on both sides."""
    blocks = (block for file in files for block in m2_blocks(file.text().split("\n"), Path(file.path)))
    return as_table(map(_spelling_pair, blocks))


def _spelling_pair(block: M2Block) -> tuple[str, str]:
    source, target = list(block.words), list(block.words)
    for start, end, [right, *_], _, kind in reversed(block.edits.get((0, 0), [])):
        typed = " ".join(target[start:end])
        is_spelling = kind == "R:SPELL" or {typed.lower(), right.lower()} == {"das", "dass"}
        target[start:end] = right.split()
        source[start:end] = (typed if is_spelling else right).split()
    return " ".join(source), " ".join(target)


def missing_diacritics(files: list[Fetched]) -> Iterator[str]:
    """From a word and its normal form on each line. Every other departure from that is mended on both sides."""
    tweets = (block.split("\n") for file in files for block in file.text().strip("\n").split("\n\n"))
    rows = ([line.partition("\t")[::2] for line in tweet] for tweet in tweets)
    return as_table(
        (
            " ".join(typed if _lacks_diacritics(typed, meant) else meant for typed, meant in words),
            " ".join(meant for _, meant in words),
        )
        for words in rows
    )


def _lacks_diacritics(typed: str, meant: str) -> bool:
    def bare(word: str, table: dict[int, str]) -> str:
        return "".join(c for c in unicodedata.normalize("NFD", word.translate(table)) if not unicodedata.combining(c))

    return any(bare(typed, first) == bare(meant, second) for first, second in product(_NO_DIACRITICS, repeat=2))
