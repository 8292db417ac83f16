"""Lines that belong together by their number."""

from collections.abc import Sequence
from pathlib import Path

from rapidfuzz.fuzz import ratio

from ..exceptions import InputError
from .files import read_lines
from .tidying import read_sentence

_RUN = 3  # lines in a row that must look shifted
_COMPARED = 300  # characters of each


def read_sentences(path: str | Path, encoding: str | None = None) -> list[str]:
    return [read_sentence(line, f"{path}:{number}") for number, line in enumerate(read_lines(path, encoding), 1)]


def read_sources(path: str | Path, encoding: str | None = None) -> list[str]:
    """Without the empty lines at the end."""
    sources = read_sentences(path, encoding)
    while sources and not sources[-1].strip():
        sources.pop()
    return sources


def parallel_lines(paths: Sequence[Path], encoding: str | None = None) -> list[list[str]]:
    """The first file holds the sources. A line that is empty in all of them is no sentence."""
    sources = read_sources(paths[0], encoding)
    versions = [in_step(sources, read_sentences(path, encoding), str(path), str(paths[0])) for path in paths[1:]]
    rows = [row for row in zip(sources, *versions, strict=True) if "".join(row).strip()]
    if not rows:
        raise InputError(f"{paths[0]}: no sentences in this file")
    return [list(lines) for lines in zip(*rows, strict=True)]


def in_step(sources: Sequence[str], lines: Sequence[str], name: str, sources_name: str) -> list[str]:
    """The lines, if there is one for each source and none has slipped to another's place."""
    lines = list(lines)
    while len(lines) > len(sources) and not lines[-1].strip():
        lines.pop()
    slip = _first_slip(sources, lines)
    if len(lines) != len(sources):
        where = f"; they part at line {slip}" if slip else ""
        raise InputError(f"{name} has {len(lines)} lines, but {sources_name} has {len(sources)}{where}")
    if slip:
        raise InputError(f"{name}:{slip}: from here on the lines are out of step with {sources_name}")
    return lines


def _first_slip(sources: Sequence[str], lines: Sequence[str]) -> int | None:
    """A line lost and another added leave the count as it was, so the text must tell."""
    starts = [source[:_COMPARED].lower() for source in sources]
    run = 0
    for at, line in enumerate(lines[: len(sources)]):
        line = line[:_COMPARED].lower()
        likeness = ratio(line, starts[at])
        near = starts[max(0, at - 3) : at + 4] if likeness < 80 and line else []
        run = run + 1 if any(ratio(line, other) >= max(85, likeness + 20) for other in near) else 0
        if run == _RUN:
            return at - _RUN + 2
    return None
