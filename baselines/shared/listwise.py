"""A softmax over each sentence's hypotheses, fitted by maximum likelihood: its probabilities are calibrated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.ragged import opens_run

_LOWEST_THRESHOLD = 0.1


class HypothesisLists(NamedTuple):
    """Hypotheses, grouped by sentence."""

    sentence: np.ndarray
    features: np.ndarray
    credit: np.ndarray  # those of a sentence with the most are its right answers
    fixed_costs: np.ndarray | None = None  # which no weight scales
    importance: float = 1.0  # how much each of these sentences counts


def _starts(sentence: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first row of each sentence, and for each row the number of its sentence among these."""
    is_first = opens_run(sentence)
    return np.flatnonzero(is_first), np.cumsum(is_first) - 1


def probabilities(sentence: np.ndarray, costs: np.ndarray) -> np.ndarray:
    starts, group = _starts(sentence)
    return np.exp(-costs - np.logaddexp.reduceat(-costs, starts)[group])


def half_best_f1(scores: np.ndarray, is_right: np.ndarray, errors: int) -> float:
    """With calibrated scores that is the best threshold, and it is steadier than where the best F1 is met."""
    right = np.cumsum(is_right[np.argsort(-scores, kind="stable")])
    best_f1 = (2 * right / (errors + np.arange(1, len(right) + 1))).max(initial=0)
    return float(np.clip(best_f1 / 2, _LOWEST_THRESHOLD, 0.5)) if best_f1 else 0.5


def _log_totals(scores: np.ndarray, starts: np.ndarray, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The log of each group's sum of exponentials, and each row's share of that sum."""
    highest = np.maximum.reduceat(scores, starts)
    powers = np.exp(scores - highest[group])
    totals = np.add.reduceat(powers, starts)
    return highest + np.log(totals), powers / totals[group]


def _differences(lists: HypothesisLists) -> np.ndarray:
    """Each hypothesis's features, less those of its sentence's first."""
    starts, group = _starts(lists.sentence)
    return np.subtract(lists.features, lists.features[starts][group], dtype=np.float64)


def fit_costs(batches: Sequence[HypothesisLists], prior: np.ndarray, regularisation: float | np.ndarray) -> np.ndarray:
    """The weights whose costs make the right answers likeliest, drawn towards `prior` by `regularisation`."""
    from scipy import sparse
    from scipy.optimize import minimize

    if not batches:
        return prior
    starts, group = _starts(np.concatenate([number << 32 | lists.sentence for number, lists in enumerate(batches)]))
    credit = np.concatenate([lists.credit for lists in batches])
    right_rows = np.flatnonzero(credit == np.maximum.reduceat(credit, starts)[group])
    right_starts, right_group = _starts(group[right_rows])
    fixed = np.concatenate([np.zeros(len(b.credit)) if b.fixed_costs is None else b.fixed_costs for b in batches])
    importance = np.concatenate([np.full(len(lists.credit), lists.importance) for lists in batches])
    # There can be a million hypotheses, and each differs from its sentence's first in few features.
    features = sparse.vstack([sparse.csr_array(_differences(lists)) for lists in batches], format="csr")
    # In units of a feature's size where it differs at all, so that a rare one is not left unregularised.
    squares, differing = (np.bincount(features.indices, values, len(prior)) for values in (features.data**2, None))
    scale = np.sqrt(squares / differing.clip(min=1)).clip(min=0.1)
    features.data /= scale[features.indices]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = -(features @ weights) - fixed
        total, shares = _log_totals(scores, starts, group)
        right, right_shares = _log_totals(scores[right_rows], right_starts, right_group)
        shares[right_rows] -= right_shares
        drift = weights - prior * scale
        pull = regularisation * drift
        return (total - right) @ importance[starts] + pull @ drift / 2, pull - features.T @ (importance * shares)

    return minimize(loss, prior * scale, jac=True, method="L-BFGS-B", options={"maxiter": 300}).x / scale
