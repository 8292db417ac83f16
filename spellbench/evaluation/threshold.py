"""What each score threshold would give, and choosing one."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby

from .counts import Counts

_CURVE_POINTS, _ROUNDING = 40, 1e-9
Gain = tuple[float, Counts]  # a finding's score, and what accepting it adds


def _lowering(gains: Iterable[Gain], gold: int) -> Iterator[tuple[float, Counts]]:
    """The counts at each score, from the highest down."""
    total = Counts(gold_edits=gold)
    for score, tied in groupby(sorted(gains, key=lambda gain: -gain[0]), key=lambda gain: gain[0]):
        total = Counts.total([total, *(more for _, more in tied)])
        yield score, total


def best_threshold(gains: Iterable[Gain], gold: int, metric: str) -> float:
    """Midway between two neighbouring scores, where the metric is highest; the stricter one on a tie.

    If no finding is right there is nothing to choose by, and every finding counts.
    """
    best, threshold = 0.0, -math.inf
    last_best_score = None
    for score, total in _lowering(gains, gold):
        if last_best_score is not None:
            threshold = _between(score, last_best_score)
            last_best_score = None
        if (value := total.metric(metric)) > best:
            best, threshold, last_best_score = value, -math.inf, score
    return threshold


def one_false_alarm_threshold(gains: Iterable[Gain], unmended: Counts) -> float:
    """Between the lowest score that keeps to one false alarm in 1,000 clean words, and the next."""
    allowed = None
    for score, total in _lowering(gains, 0):
        if 1000 * total.false_flags > (unmended.clean_words + total.clean_words) * (1 + _ROUNDING):
            return _between(score, score if allowed is None else allowed)
        allowed = score
    return -math.inf


def _between(lower: float, higher: float) -> float:
    """Rounding could put the midpoint of two very close scores on the lower one."""
    return max((lower + higher) / 2, math.nextafter(lower, math.inf))


def precision_recall_curve(gains: Iterable[Gain], gold: int, task: str) -> list[list[float]]:
    """Points of threshold, precision and recall, at even steps of recall, and the last."""
    levels = list(_lowering(gains, gold))
    points: list[list[float]] = []
    step = levels[-1][1].metric(f"{task}.recall") / _CURVE_POINTS if levels else 0
    for number, (score, total) in enumerate(levels, 1):
        recall = total.metric(f"{task}.recall")
        if number == len(levels) or (step and recall >= step + (points[-1][2] if points else 0)):
            points.append([score, total.metric(f"{task}.precision"), recall])
    return points
