"""A softmax over each sentence's hypotheses, fitted by maximum likelihood: its probabilities are calibrated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.ragged import opens_run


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


def fit_costs(batches: Sequence[HypothesisLists], prior: np.ndarray, regularisation: float | np.ndarray) -> np.ndarray:
    """The weights whose costs make the right answers likeliest, drawn towards `prior` by `regularisation`."""
    from scipy.optimize import minimize

    if not batches:
        return prior
    starts, group = _starts(np.concatenate([number << 32 | lists.sentence for number, lists in enumerate(batches)]))
    features, credit = np.vstack([lists.features for lists in batches]), np.concatenate([b.credit for b in batches])
    is_right = credit == np.maximum.reduceat(credit, starts)[group]
    fixed = np.concatenate([np.zeros(len(b.credit)) if b.fixed_costs is None else b.fixed_costs for b in batches])
    importance = np.concatenate([np.full(len(lists.credit), lists.importance) for lists in batches])
    features = features - features[starts][group]
    # In units of a feature's size where it differs at all, so that a rare one is not left unregularised.
    scale = np.sqrt((features**2).sum(axis=0) / np.count_nonzero(features, axis=0).clip(min=1)).clip(min=0.1)
    features = features / scale

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = -(features @ weights) - fixed
        right_scores = np.where(is_right, scores, -np.inf)
        total, right = (np.logaddexp.reduceat(values, starts) for values in (scores, right_scores))
        excess = importance * (np.exp(right_scores - right[group]) - np.exp(scores - total[group]))
        drift = weights - prior * scale
        pull = regularisation * drift
        return (total - right) @ importance[starts] + pull @ drift / 2, excess @ features + pull

    return minimize(loss, prior * scale, jac=True, method="L-BFGS-B", options={"maxiter": 300}).x / scale
