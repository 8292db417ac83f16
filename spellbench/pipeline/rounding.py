"""Whether two sets of answers are the same, or differ no more than a network's rounding makes them."""

import math
from collections.abc import Sequence

from ..model import Finding

Answers = Sequence[Sequence[Finding]]
# In bfloat16, another batch moves log odds by up to about 0.3, and so a probability by up to about 0.08.
_MOST_DRIFT = 0.1  # of the largest score
_MOST_FLIPPED = 0.15  # the share of findings that may come, go, or swap their best suggestions


def are_alike(first: Sequence[Finding], second: Sequence[Finding]) -> bool:
    """Whether one sentence has the same findings, up to the last digits of float32."""
    return len(first) == len(second) and all(
        (a.start, a.end, a.suggestions[:1]) == (b.start, b.end, b.suggestions[:1]) and _is_close(a.score, b.score)
        for a, b in zip(sorted(first), sorted(second), strict=True)
    )


def _is_close(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-3, abs_tol=1e-4)


def differ_by_rounding(first: Answers, second: Answers) -> bool:
    """Whether the answers differ as those of a 16-bit or 8-bit network do when the batch changes.

    Its scores move a little. That tips a few close calls, so findings may differ, but only where scores moved too.
    """
    ours, theirs = _by_place(first), _by_place(second)
    pairs = [(ours[place], theirs[place]) for place in ours.keys() & theirs.keys()]
    drift = max((abs(a.score - b.score) for a, b in pairs), default=0)
    largest = max((abs(found.score) for pair in pairs for found in pair), default=0)
    flipped = len(ours.keys() ^ theirs.keys()) + sum(a.suggestions[:1] != b.suggestions[:1] for a, b in pairs)
    return 0 < drift <= _MOST_DRIFT * largest and flipped <= math.ceil(_MOST_FLIPPED * len(pairs))


def _by_place(answers: Answers) -> dict[tuple[int, int, int], Finding]:
    """The best finding of each span in each sentence."""
    return {(row, found.start, found.end): found for row, findings in enumerate(answers) for found in sorted(findings)}
