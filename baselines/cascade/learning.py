"""Learning the cascade's weights and threshold from the n-best lists of the tuning pairs."""

import numpy as np

from ..shared.lattice.features import Weights
from ..shared.lattice.lattices import Hypotheses, TuningBatch
from ..shared.listwise import HypothesisLists, fit_costs, half_best_f1, probabilities
from .features import RATES
from .rescoring import arc_probabilities

_TRUST_IN_RATES = 0.02  # times the regularisation


def fitted_weights(
    searches: list[list[Hypotheses]], tuning: list[TuningBatch], prior: Weights, regularisation: float
) -> dict[str, float]:
    """Weights for the features of the prior, from all that was found for each batch."""
    lists = [_lists(of_batch, batch, list(prior)) for of_batch, batch in zip(searches, tuning, strict=True)]
    trust = regularisation * np.array([_TRUST_IN_RATES if name in RATES else 1 for name in prior])
    return dict(zip(prior, fit_costs(lists, np.array(list(prior.values())), trust).tolist(), strict=True))


def best_threshold(found: list[Hypotheses], tuning: list[TuningBatch], weights: Weights, errors: int) -> float:
    scores, is_right = [np.empty(0)], [np.empty(0, bool)]
    for (lattice, paths, features), batch in zip(found, tuning, strict=True):
        shares = probabilities(paths.sentence, features.costs(weights))
        scores.append(arc_probabilities(paths.arcs, shares, len(lattice.changes))[lattice.changes])
        is_right.append(batch.credit[:-1][lattice.changes] > 0)
    return half_best_f1(np.concatenate(scores), np.concatenate(is_right), errors)


def _lists(searches: list[Hypotheses], batch: TuningBatch, names: list[str]) -> HypothesisLists:
    """The hypotheses of several searches of one batch, each once."""
    paths = np.vstack([found.paths.arcs for found in searches])
    sentence = np.concatenate([found.paths.sentence for found in searches])
    rows = np.unique(np.column_stack([sentence, paths]), axis=0, return_index=True)[1]
    features = np.vstack([found.features.columns(names) for found in searches])
    return HypothesisLists(sentence[rows], features[rows], batch.credit_of(paths[rows]))
