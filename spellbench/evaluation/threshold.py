"""Choosing the score above which findings count."""

import math
from collections.abc import Iterable
from itertools import groupby

from .counts import ratio

# A finding's score, and what accepting it adds to the right and to the proposed edits.
Step = tuple[float, int, int]


def best_threshold(steps: Iterable[Step], gold: int) -> float:
    """Midway between two neighbouring scores, where F1 is highest; the stricter one on a tie.

    If no finding is right there is nothing to choose by, and every finding counts.
    """
    right = proposed = 0
    best, threshold = 0.0, -math.inf
    last_best_score = None
    for score, tied in groupby(sorted(steps, reverse=True), key=lambda step: step[0]):
        if last_best_score is not None:
            # Rounding could put the midpoint of two very close scores on the lower one.
            threshold = max((last_best_score + score) / 2, math.nextafter(score, math.inf))
            last_best_score = None
        for _, more_right, more_proposed in tied:
            right, proposed = right + more_right, proposed + more_proposed
        if (f1 := ratio(2 * right, proposed + gold)) > best:
            best, threshold, last_best_score = f1, -math.inf, score
    return threshold
