"""At which stage a corrector lost each error that it did not mend."""

from collections.abc import Iterable, Sequence

from ..model import Candidates, Finding
from .marks import FALSE_ALARM, HIT, Mark
from .schemes import Scheme

STAGES = NO_CANDIDATE, CUT, OUTSCORED, UNDER_THRESHOLD, MENDED = (
    "no candidate",
    "cut from the shortlist",
    "outscored",
    "under the threshold",
    "mended",
)


def is_lost(mark: Mark) -> bool:
    return mark.outcome not in (HIT, FALSE_ALARM)


def stages_of(
    source: str,
    marks: Sequence[Mark],
    findings: Sequence[Finding],
    candidates: Sequence[Candidates],
    threshold: float,
    scheme: Scheme,
) -> list[str]:
    """One for each gold edit of a sentence. `findings` are those at any score, as they would be written."""
    errors = [mark for mark in marks if mark.outcome != FALSE_ALARM]

    def mends(mark: Mark, start: int, end: int, replacements: Iterable[str]) -> bool:
        if end < mark.start or mark.end < start:
            return False
        first, last = min(start, mark.start), max(end, mark.end)
        gap = " " if mark.start == mark.end else ""
        right = scheme.words(f"{source[first : mark.start]}{gap}{mark.right}{gap}{source[mark.end : last]}")
        return any(scheme.words(source[first:start] + text + source[end:last]) == right for text in replacements)

    def stage(mark: Mark) -> str:
        if not is_lost(mark):
            return MENDED
        best = max((f.score for f in findings if mends(mark, f.start, f.end, f.suggestions[:1])), default=None)
        if best is not None:
            # A lower threshold would mend it, unless it let in a wrong finding of this sentence first.
            ahead = (f for f in findings if f.score > best)
            is_next = all(any(mends(error, f.start, f.end, f.suggestions[:1]) for error in errors) for f in ahead)
            return UNDER_THRESHOLD if best < threshold and is_next else OUTSCORED
        scored = [(f.start, f.end, f.suggestions) for f in findings] + [
            (c.start, c.end, c.shortlisted) for c in candidates
        ]
        if any(mends(mark, *place) for place in scored):
            return OUTSCORED
        return CUT if any(mends(mark, c.start, c.end, c.proposed) for c in candidates) else NO_CANDIDATE

    return list(map(stage, errors))
