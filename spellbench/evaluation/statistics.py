"""Intervals and paired tests. The unit that is drawn or swapped is the sentence."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..data.ragged import run_starts
from .counts import Counts
from .metrics import METRICS, CountWeights

RESAMPLES, SWAPS = 2000, 5000
_FIRST_SWAPS = 300
SIGNIFICANCE = 0.05
_TAILS = (100 * SIGNIFICANCE / 2, 100 - 100 * SIGNIFICANCE / 2)
_SEED = 0
Rows = Sequence[Counts] | np.ndarray  # the counts of each sentence, or those of several seeds `side_by_side`
ADJUSTMENTS = {"holm": "Holm", "bonferroni": "Bonferroni", "fdr": "Benjamini and Hochberg"}  # and their authors


class Difference(NamedTuple):
    """The first system's figure less the second's."""

    value: float
    interval: list[float]
    p_value: float


def metric_of(totals: np.ndarray, name: str) -> np.ndarray:
    """Of each row of summed counts. Where a row has those of several seeds, it is the mean of their figures."""
    totals = totals.reshape(*totals.shape[:-1], -1, len(Counts._fields))
    part, whole = totals @ _vector(METRICS[name].numerator), totals @ _vector(METRICS[name].denominator)
    return np.asarray(np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0).mean(axis=-1))


def side_by_side(seeds: Sequence[np.ndarray], sentences: Sequence[Sequence[Hashable]]) -> np.ndarray:
    """A row for each distinct one of the seeds' `sentences`, with the counts of every seed, or zeros where it had none.

    The row is drawn or swapped whole. Stacking the seeds would take the same sentence for new evidence each time.
    """
    row_of: dict[Hashable, int] = {}
    rows = [[row_of.setdefault(sentence, len(row_of)) for sentence in of_seed] for of_seed in sentences]
    table = np.zeros((len(row_of), len(seeds), len(Counts._fields)))
    for seed, counts in enumerate(seeds):
        table[rows[seed], seed] = counts
    return table.reshape(len(row_of), -1)


def _vector(weights: CountWeights) -> np.ndarray:
    return np.array([weights.get(count, 0) for count in Counts._fields], dtype=float)


def _patterns(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Most sentences have the same few counts, so drawing how often each occurs is far quicker than drawing them."""
    rows = np.asarray(rows, dtype=float)
    keys = rows.T[rows.any(axis=0)]
    ordered = rows[np.lexsort(keys)] if len(keys) else rows  # np.unique(axis=0) takes ten times as long
    firsts = run_starts(ordered)
    return ordered[firsts], np.diff(firsts, append=len(rows))


def _resampled(patterns: np.ndarray, times: np.ndarray) -> np.ndarray:
    return np.random.default_rng(_SEED).multinomial(times.sum(), times / times.sum(), RESAMPLES) @ patterns


def intervals(rows: Rows, names: Sequence[str]) -> dict[str, list[float]]:
    """95% percentile bootstrap intervals."""
    totals = _resampled(*_patterns(np.asarray(rows)))
    figures = np.array([metric_of(totals, name) for name in names]).reshape(len(names), RESAMPLES)
    return dict(zip(names, np.percentile(figures, _TAILS, axis=1).T.tolist(), strict=True))


def p_value(first: Rows, second: Rows, name: str, swaps: int = SWAPS) -> float:
    """By paired approximate randomisation, two-sided: how often swapping answers at random gives as large a gap."""
    # The higher goes first, so that the random swaps are the same whichever way round the two are named.
    sides = sorted(map(np.asarray, (first, second)), key=lambda rows: -metric_of(rows.sum(axis=0), name))
    patterns, times = _patterns(np.hstack(sides))
    ours, theirs = np.hsplit(patterns, 2)
    differ = (ours != theirs).any(axis=1)
    # One pattern's draws in a row: numpy sets its sampler up anew whenever the count changes.
    swapped = np.random.default_rng(_SEED).binomial(times[differ][:, None], 0.5, (differ.sum(), swaps)).T
    moved = np.vstack([np.zeros(ours.shape[1]), swapped @ (theirs - ours)[differ]])  # the first row is what was seen
    gaps = np.abs(metric_of(times @ ours + moved, name) - metric_of(times @ theirs - moved, name))
    return float(np.mean(gaps >= gaps[0] - 1e-12))


def is_significant(first: np.ndarray, second: np.ndarray, name: str) -> bool:
    """Whether `p_value` is under `SIGNIFICANCE`.

    A few swaps of only the counts that the metric uses settle most pairs. The chance that all the swaps would then
    decide otherwise is under one in a million.
    """
    is_used = _vector(METRICS[name].numerator) + _vector(METRICS[name].denominator) != 0
    is_used = np.resize(is_used, first.shape[1])
    rough = p_value(first * is_used, second * is_used, name, _FIRST_SWAPS)
    is_clear = rough < 1 / _FIRST_SWAPS or rough > 3 * SIGNIFICANCE
    return (rough if is_clear else p_value(first, second, name)) < SIGNIFICANCE


def difference(first: Rows, second: Rows, name: str) -> Difference:
    patterns, times = _patterns(np.hstack([first, second]))
    ours, theirs = np.hsplit(np.vstack([times @ patterns, _resampled(patterns, times)]), 2)
    seen, *resampled = (metric_of(ours, name) - metric_of(theirs, name)).tolist()
    return Difference(seen, np.percentile(resampled, _TAILS).tolist(), p_value(first, second, name))


def adjusted(p_values: Sequence[float], method: str | None) -> list[float]:
    """For so many tests, by one of `ADJUSTMENTS`. None leaves them as they are."""
    order, count = np.argsort(p_values), len(p_values)
    rising = np.asarray(p_values, dtype=float)[order]
    if method == "bonferroni":
        rising = rising * count
    elif method == "holm":
        rising = np.maximum.accumulate(rising * np.arange(count, 0, -1))
    elif method == "fdr":
        rising = np.minimum.accumulate((rising * count / np.arange(1, count + 1))[::-1])[::-1]
    return [float(value) for value in np.minimum(rising, 1)[np.argsort(order)]]
