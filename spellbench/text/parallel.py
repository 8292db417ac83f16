"""Lines that belong together by their number."""

from collections.abc import Sequence

from rapidfuzz.fuzz import ratio

from ..exceptions import InputError

_RUN = 3  # lines in a row that must look shifted
_COMPARED = 300  # characters of each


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
        if line == sources[at]:
            run = 0
            continue
        line = line[:_COMPARED].lower()
        likeness = ratio(line, starts[at])
        near = starts[max(0, at - 3) : at + 4] if likeness < 80 and line else []
        run = run + 1 if any(ratio(line, other) >= max(85, likeness + 20) for other in near) else 0
        if run == _RUN:
            return at - _RUN + 2
    return None
