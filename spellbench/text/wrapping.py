"""Putting hard-wrapped paragraphs back on one line."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

_SAMPLE = 1000  # lines
_WIDTHS = range(30, 161)
_FULL = 0.88  # of the width: some programs break a little early, to even the lines out
_ENDINGS = tuple(".!?…؟。\"'”’»)]:")

Line = tuple[int, str]  # with its number


def paragraphs(lines: Iterable[str], wrapped: bool | None) -> Iterator[Line]:
    """Empty lines come through. If `wrapped` is None, the first lines decide it."""
    lines = iter(lines)
    opening = list(islice(lines, _SAMPLE))
    width = _wrapping_width(opening) if wrapped is None else None
    numbered = enumerate(chain(opening, lines), 1)
    return _joined(numbered, width) if wrapped or width else numbered


def _wrapping_width(lines: Sequence[str]) -> int | None:
    """Wrapped lines stop in mid-sentence, and where the next word would not have fitted."""
    followed = [(line, after) for line, after in pairwise(map(str.rstrip, lines)) if line and after]
    if len(followed) < 3:
        return None
    width = sorted(len(line) for line, _ in followed)[int(0.97 * len(followed))]
    unfinished = [(line, after) for line, after in followed if not line.endswith(_ENDINGS)]
    full = sum(_is_full(line, after, width) for line, after in unfinished)
    return width if width in _WIDTHS and full >= max(3, 0.85 * len(unfinished), 0.25 * len(followed)) else None


def _is_full(line: str, after: str, width: int) -> bool:
    return len(line) + 1 + len(after.split(maxsplit=1)[0]) > _FULL * width


def _joined(lines: Iterable[Line], width: int | None) -> Iterator[Line]:
    first, held = 0, list[str]()
    for number, line in lines:
        line = line.rstrip()
        if held and not (line and (width is None or _is_full(held[-1], line, width))):
            yield first, " ".join(map(str.strip, held))
            held = []
        if not line:
            yield number, line
            continue
        first = first if held else number
        held.append(line)
    if held:
        yield first, " ".join(map(str.strip, held))
