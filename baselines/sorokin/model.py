"""`reranker`: Sorokin and Shavrina, "Automatic spelling correction for Russian social media texts"."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_number

from ..shared.lattice.arcs import ARC_FEATURES, Arcs
from ..shared.lattice.lattices import Hypotheses, Lattices, SearchSettings
from .sentence_features import SENTENCE_FEATURES

FEATURES = [*ARC_FEATURES, "F3", *(name for names in SENTENCE_FEATURES for name in names)]
_LM = FEATURES.index("F3")
_BASELINE = np.isin(FEATURES, ["F2", "F3"]).astype(float)  # the paper's search: error cost plus language model
_UNCONTESTED = 100.0


class Reranker(Model):
    """Weights are costs. A finding's score is how much dearer the best hypothesis without it is."""

    threshold = 0.0  # the paper takes the best hypothesis as it is

    def __init__(
        self, features: Sequence[str], search_again: bool = False, regularisation: float = 1.0, **search: Any
    ) -> None:
        if not isinstance(features, list | tuple):
            raise InputError("model.features must be a list, such as [F1,F2,F3]")
        self._used = np.isin(FEATURES, [check_choice("feature", name, FEATURES) for name in features])
        check_number("model.regularisation", regularisation, 1e-6)
        self._search_again, self._regularisation = search_again, regularisation
        self._settings = SearchSettings(**search)

    def fit(self, training: Training) -> None:
        self._language, self._analyser = training.language, training.analyser
        self._measures = {
            FEATURES.index(names[0]): make(training)
            for names, make in SENTENCE_FEATURES.items()
            if self._used[np.isin(FEATURES, names)].any()
        }
        self.lattices = Lattices(training, self._settings)
        self.weights = self._search_weights = _BASELINE
        if self._used.any():
            self._learn_weights(training)

    def _learn_weights(self, training: Training) -> None:
        batches = list(self.lattices.of_tuning(training.tuning))
        differences: list[np.ndarray] = []
        for _ in range(3 if self._search_again else 1):
            for arcs, worth in batches:
                differences += _gold_minus_rivals(self._search(arcs), worth)
            if not differences:
                training.notes.append("the tuning pairs gave nothing to learn from, so the weights are the baseline's")
                return
            self.weights = np.zeros(len(FEATURES))
            self.weights[self._used] = _pairwise_regression(np.vstack(differences)[:, self._used], self._regularisation)
            if self._search_again and self.weights[_LM] > 0:
                self._search_weights = self.weights / self.weights[_LM]

    def _search(self, arcs: Arcs) -> Hypotheses:
        found = self.lattices.search(arcs, self._search_weights[:_LM])
        features = np.pad(found.features, [(0, 0), (0, len(FEATURES) - _LM - 1)])
        if self._measures:
            sentences = [self._language.sentence(arcs.corrected(row[row >= 0])) for row in found.paths.arcs]
            analysed = list(zip((s.forms for s in sentences), self._analyser.analyse(sentences), strict=True))
            for first, measure in self._measures.items():
                values = measure(analysed)
                features[:, first : first + values.shape[1]] = values
        return found._replace(features=features)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        findings: list[list[Finding]] = []
        for found in map(self._search, self.lattices.of(sentences)):
            costs = found.features @ self.weights
            for own in found.by_sentence():
                order = np.argsort(costs[own], kind="stable")
                findings.append(list(self._findings(found.arcs, found.paths.arcs[own][order], costs[own][order])))
        return findings

    def _findings(self, arcs: Arcs, ranked: np.ndarray, costs: np.ndarray) -> Iterator[Finding]:
        best = ranked[0][ranked[0] >= 0]
        for arc in best[arcs.changes[best]].tolist():
            without = costs[(ranked != arc).all(axis=1)]
            score = float(without[0] - costs[0]) if len(without) else _UNCONTESTED
            yield self.lattices.finding(arcs, arc, score, ranked[ranked >= 0])


def _gold_minus_rivals(found: Hypotheses, arc_worth: np.ndarray) -> Iterator[np.ndarray]:
    """Where the search missed the true correction, the hypothesis nearest to it stands in."""
    worth = arc_worth[found.paths.arcs].sum(axis=1)
    for own in found.by_sentence():
        features, best = found.features[own], worth[own].argmax()
        if (worse := worth[own] < worth[own][best]).any():
            yield features[best] - features[worse]


def _pairwise_regression(differences: np.ndarray, regularisation: float) -> np.ndarray:
    """Costs under which each gold hypothesis is cheaper than its rival."""
    from sklearn.linear_model import LogisticRegression

    scale = np.sqrt((differences**2).mean(axis=0)).clip(min=0.1)
    both_ways = np.vstack([-differences, differences]) / scale
    classifier = LogisticRegression(C=1 / regularisation, fit_intercept=False, solver="newton-cholesky")
    return classifier.fit(both_ways, np.repeat([1, 0], len(differences))).coef_[0] / scale
