"""Intervals and paired tests. The unit that is drawn or swapped is the sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .counts import METRICS, Counts, Weights

RESAMPLES, SWAPS = 2000, 5000
SIGNIFICANCE = 0.05
_TAILS = (100 * SIGNIFICANCE / 2, 100 - 100 * SIGNIFICANCE / 2)
_SEED = 0
Rows = Sequence[Counts] | np.ndarray  # the counts of each sentence


class Difference(NamedTuple):
    """The first system's figure less the second's."""

    value: float
    interval: list[float]
    p_value: float


def metric_of(totals: np.ndarray, name: str) -> np.ndarray:
    """Of each row of summed counts."""
    part, whole = (totals @ _vector(side) for side in METRICS[name])
    return np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0)


def _vector(weights: Weights) -> np.ndarray:
    return np.array([weights.get(count, 0) for count in Counts._fields], dtype=float)


def _patterns(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Most sentences have the same few counts, so drawing how often each occurs is far quicker than drawing them."""
    return np.unique(rows.astype(float), axis=0, return_counts=True)


def _resampled(patterns: np.ndarray, times: np.ndarray) -> np.ndarray:
    return np.random.default_rng(_SEED).multinomial(times.sum(), times / times.sum(), RESAMPLES) @ patterns


def intervals(rows: Rows, names: Sequence[str]) -> dict[str, list[float]]:
    """95% percentile bootstrap intervals."""
    totals = _resampled(*_patterns(np.asarray(rows)))
    return {name: np.percentile(metric_of(totals, name), _TAILS).tolist() for name in names}


def differences(first: Rows, second: Rows, names: Sequence[str]) -> dict[str, Difference]:
    """By paired approximate randomisation, two-sided: how often swapping answers by lot gives as large a gap."""
    patterns, times = _patterns(np.hstack([np.asarray(first), np.asarray(second)]))
    ours, theirs = np.hsplit(patterns, 2)
    moved = np.random.default_rng(_SEED).binomial(times, 0.5, (SWAPS, len(times))) @ (theirs - ours)
    resampled = np.hsplit(_resampled(patterns, times), 2)
    found = {}
    for name in names:
        gap = float(metric_of(times @ ours, name) - metric_of(times @ theirs, name))
        by_chance = metric_of(times @ ours + moved, name) - metric_of(times @ theirs - moved, name)
        as_large = np.count_nonzero(np.abs(by_chance) >= abs(gap) - 1e-12)
        spread = metric_of(resampled[0], name) - metric_of(resampled[1], name)
        found[name] = Difference(gap, np.percentile(spread, _TAILS).tolist(), (int(as_large) + 1) / (SWAPS + 1))
    return found
