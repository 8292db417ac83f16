"""The parts of a file in which no prose was found, and which are long enough to tell of."""

import re
from collections.abc import Iterator, Sequence

from .passages import NOWHERE, Passage

_RUNNING_WORD = re.compile(r"(?<= )[^\W\d_]++(?=,? [^\W\d_]++,? [^\W\d_])")  # as sentences have them, and code seldom
_MOST_RUNNING_WORDS, _MOST_LINES = 100, 200


def unread_stretches(text: str, passages: Sequence[Passage]) -> Iterator[tuple[int, int]]:
    """Their offsets, without outer white space."""
    read = sorted(at for passage in passages for at in passage.places if at != NOWHERE and text[at].isalpha())
    for before, end in zip([-1, *read], [*read, len(text)], strict=True):
        if end - before > _MOST_LINES and _is_long(stretch := text[before + 1 : end]):
            lines = stretch.splitlines(keepends=True)  # the first and the last may belong to prose
            first = len(lines[0]) if before >= 0 and len(lines) > 2 else 0
            last = len(lines[-1]) if end < len(text) and len(lines) > 2 else 0
            inner = stretch[first : len(stretch) - last]
            yield before + 1 + first + len(inner) - len(inner.lstrip()), before + 1 + first + len(inner.rstrip())


def _is_long(stretch: str) -> bool:
    lines = sum(any(map(str.isalpha, line)) for line in stretch.splitlines())
    return lines > _MOST_LINES or len(_RUNNING_WORD.findall(stretch)) > _MOST_RUNNING_WORDS
