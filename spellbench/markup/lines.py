"""Finding in a file the text that a parser gives only with a line number."""

from collections.abc import Sequence

from ..text.files import LINE_END
from .passages import NOWHERE


def line_spans(source: str) -> list[tuple[int, int]]:
    """Without the line ends."""
    ends = list(LINE_END.finditer(source))
    return list(zip([0, *(end.end() for end in ends)], [*(end.start() for end in ends), len(source)], strict=True))


def places_of(content: str, source: str, lines: Sequence[tuple[int, int]], after: int = 0) -> list[int] | None:
    """The place of each character of `content`, whose lines are parts of these lines. None if one is not."""
    places: list[int] = []
    parts = content.split("\n")
    if len(parts) > len(lines):
        return None
    for part, (start, end) in zip(parts, lines, strict=False):
        bare = part.lstrip()
        found = source.find(bare, max(start, after), end)
        if found < 0:
            return None
        places += [*[NOWHERE] * (len(part) - len(bare)), *range(found, found + len(bare)), NOWHERE]
    return places[:-1]
