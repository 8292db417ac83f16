"""Intervals and paired tests. The unit that is drawn or swapped is the sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..data.ragged import run_starts
from .counts import Counts
from .metrics import METRICS, CountWeights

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
    part, whole = totals @ _vector(METRICS[name].numerator), totals @ _vector(METRICS[name].denominator)
    return np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0)


def _vector(weights: CountWeights) -> np.ndarray:
    return np.array([weights.get(count, 0) for count in Counts._fields], dtype=float)


def _patterns(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Most sentences have the same few counts, so drawing how often each occurs is far quicker than drawing them."""
    rows = np.asarray(rows, dtype=float)
    ordered = rows[np.lexsort(rows.T)]  # np.unique(axis=0) takes ten times as long
    firsts = run_starts(ordered)
    return ordered[firsts], np.diff(firsts, append=len(rows))


def _resampled(patterns: np.ndarray, times: np.ndarray) -> np.ndarray:
    return np.random.default_rng(_SEED).multinomial(times.sum(), times / times.sum(), RESAMPLES) @ patterns


def intervals(rows: Rows, names: Sequence[str]) -> dict[str, list[float]]:
    """95% percentile bootstrap intervals."""
    totals = _resampled(*_patterns(np.asarray(rows)))
    return {name: np.percentile(metric_of(totals, name), _TAILS).tolist() for name in names}


def p_value(first: Rows, second: Rows, name: str) -> float:
    """By paired approximate randomisation, two-sided: how often swapping answers at random gives as large a gap."""
    patterns, times = _patterns(np.hstack([first, second]))
    ours, theirs = np.hsplit(patterns, 2)
    differ = (ours != theirs).any(axis=1)
    # One pattern's draws in a row: numpy sets its sampler up anew whenever the count changes.
    swapped = np.random.default_rng(_SEED).binomial(times[differ][:, None], 0.5, (differ.sum(), SWAPS)).T
    moved = np.vstack([np.zeros(ours.shape[1]), swapped @ (theirs - ours)[differ]])  # the first row is what was seen
    gaps = np.abs(metric_of(times @ ours + moved, name) - metric_of(times @ theirs - moved, name))
    return float(np.mean(gaps >= gaps[0] - 1e-12))


def difference(first: Rows, second: Rows, name: str) -> Difference:
    patterns, times = _patterns(np.hstack([first, second]))
    ours, theirs = np.hsplit(np.vstack([times @ patterns, _resampled(patterns, times)]), 2)
    seen, *resampled = (metric_of(ours, name) - metric_of(theirs, name)).tolist()
    return Difference(seen, np.percentile(resampled, _TAILS).tolist(), p_value(first, second, name))
