"""Rows of unequal length, kept as one flat array and the offsets of the rows."""

from collections.abc import Sequence

import numpy as np


def offsets_of(lengths: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def expand(starts: np.ndarray, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every index of the ranges `[start, start + length)`, after the number of the range that it is in."""
    rows = np.repeat(np.arange(len(starts)), lengths)
    return rows, np.arange(len(rows)) + np.repeat(starts - offsets_of(lengths)[:-1], lengths)


def opens_run(values: np.ndarray) -> np.ndarray:
    """Whether each value, or each row of a table, differs from the one before it."""
    is_first = np.ones(len(values), bool)
    differs = values[1:] != values[:-1]
    is_first[1:] = differs if values.ndim == 1 else differs.any(axis=1)
    return is_first


def run_starts(values: np.ndarray) -> np.ndarray:
    """The index of the first of each run of equal values or rows."""
    return np.flatnonzero(opens_run(values))


def rank_in_group(groups: np.ndarray) -> np.ndarray:
    """0, 1, 2, ... along each run of equal values in a sorted array."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)


def find_sorted(keys: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The index of each wanted value in sorted keys, or -1."""
    found = np.full(len(wanted), -1)
    if len(keys):
        order = np.argsort(wanted)  # searching in order stays in the processor's cache, and pays for the sort
        found[order] = np.minimum(np.searchsorted(keys, wanted[order]), len(keys) - 1)
        found[keys[found] != wanted] = -1
    return found
