"""The parts of a file in which no prose was found, and which are long enough to tell of."""

import re
from collections.abc import Iterator, Sequence

from .passages import NOWHERE, Passage

_RUNNING_WORD = re.compile(r"(?<= )[^\W\d_]++(?=,? [^\W\d_]++,? [^\W\d_])")  # as sentences have them, and code seldom
_MOST_RUNNING_WORDS, _MOST_LINES = 100, 200


def unread_stretches(text: str, passages: Sequence[Passage]) -> Iterator[tuple[int, int]]:
    """Their offsets, without the lines that they share with prose, or outer white space."""
    read = sorted(at for passage in passages for at in passage.places if at != NOWHERE and text[at].isalpha())
    for before, end in zip([-1, *read], [*read, len(text)], strict=True):
        if end - before > _MOST_LINES and _is_long(text[before + 1 : end]):
            start = max(before, text.find("\n", before, end)) + 1 if before >= 0 else 0
            last = text.rfind("\n", start, end)
            lines = text[start : last if last >= 0 and end < len(text) else end]
            yield start + len(lines) - len(lines.lstrip()), start + len(lines.rstrip())


def _is_long(stretch: str) -> bool:
    lines = sum(any(map(str.isalpha, line)) for line in stretch.splitlines())
    return lines > _MOST_LINES or len(_RUNNING_WORD.findall(stretch)) > _MOST_RUNNING_WORDS
