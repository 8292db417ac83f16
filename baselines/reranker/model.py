"""`reranker`: Sorokin and Shavrina, "Automatic spelling correction for Russian social media texts"."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from spellbench.model import Training
from spellbench.settings import between, setting
from spellbench.validation import check_choice

from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.corrector import LatticeCorrector, ScoredEdits
from ..shared.lattice.features import ARC_FEATURES, N_GRAM, Weights
from ..shared.lattice.lattices import Hypotheses, Lattices, SearchSettings, TuningBatch
from ..shared.parts import Parts
from .sentence_features import SENTENCE_FEATURES

FEATURES = [*ARC_FEATURES, N_GRAM, *(name for names in SENTENCE_FEATURES for name in names)]
# `model.features` takes the paper's numbers as well as the names.
PAPER_NUMBERS = {
    "F1": "words",
    "F2": "error-cost",
    "F3": N_GRAM,
    "F4": "changes",
    "F5": "unknown-words",
    "F6": "non-word-changes",
    "F7": "real-word-changes",
    "F8": "capitalised-changes",
    "F9": "one-edit",
    "F10": "phonetic",
    "F11": "listed",
    "F12": "splits",
    "F13": "merges",
    "F14": "splittable",
    "F15": "parts-of-speech",
    "F16": "weighted-distance",
    "F17": "topical-lemmas",
    "F18": "topical-pairs",
    "F19": "prepositions",
    "F20": "prepositions-without-case",
}
# Those of the paper's competition entry, and ours.
_USUAL_FEATURES = [
    *("F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10", "F11", "F12", "F13", "F14", "F16"),
    *("frequency", "unseen", "unconfirmed", "distance", "relative-distance", "known-distance"),
    *("sounds-alike", "same-opening", "name", "hyphen"),
]
_BASELINE: Weights = {"error-cost": 1.0, N_GRAM: 1.0}  # the paper's search
_UNCONTESTED = 100.0


class RerankerSettings(SearchSettings):
    features: list[str] = setting(
        _USUAL_FEATURES, "those to weigh, by name or the paper's number", "a list, such as [F1,F2,F3]"
    )
    search_again: bool = setting(True, "whether the search runs under the learned weights")
    regularisation: Annotated[float, between(1e-6)] = setting(1.0, "of the logistic regression")


class Reranker(LatticeCorrector):
    """Weights are costs. A finding's score is how much dearer the best hypothesis without it is."""

    settings: RerankerSettings
    threshold = 0.0  # the paper takes the best hypothesis as it is
    learns_from_errors = True

    def set_up(self) -> None:
        chosen = [check_choice("feature", name, [*PAPER_NUMBERS, *FEATURES]) for name in self.settings.features]
        self._used = sorted({PAPER_NUMBERS.get(name, name) for name in chosen}, key=FEATURES.index)

    def assemble(self, parts: Parts) -> None:
        parts.unfold()
        self._language, self._analyser = parts.language, parts.analyser
        self._measures = {
            names: make(parts) for names, make in SENTENCE_FEATURES.items() if set(names) & set(self._used)
        }
        self.lattices = Lattices(parts, self.settings, self.settings.reach._replace(limit=self.settings.candidates))
        weights = parts.value("weights", self._learned_weights)
        self.weights, self._search_weights = weights["reranking"], weights["search"]

    def _learned_weights(self, training: Training) -> dict[str, Weights]:
        weights = self._search_weights = _BASELINE
        batches = list(self.lattices.of_tuning(training.tuning)) if self._used else []
        differences: list[np.ndarray] = []
        for _ in range(3 if self.settings.search_again else 1) if self._used else ():
            for batch in batches:
                differences += self._gold_minus_rivals(batch)
            if not differences:
                training.notes.append("the tuning pairs gave nothing to learn from, so the weights are the baseline's")
                break
            learned = _pairwise_regression(np.vstack(differences), self.settings.regularisation)
            weights = dict(zip(self._used, learned.tolist(), strict=True))
            if self.settings.search_again and weights.get(N_GRAM, 0) > 0:
                self._search_weights = {name: weight / weights[N_GRAM] for name, weight in weights.items()}
        return {"reranking": weights, "search": self._search_weights}

    def _gold_minus_rivals(self, batch: TuningBatch) -> Iterator[np.ndarray]:
        """Where the search missed the true correction, the hypothesis nearest to it stands in."""
        found = self._search(batch.lattice)
        credits, features = batch.credit_of(found.paths.arcs), found.features.columns(self._used)
        for rows in found.by_sentence():
            best = credits[rows].argmax()
            if (is_worse := credits[rows] < credits[rows][best]).any():
                yield features[rows][best] - features[rows][is_worse]

    def _search(self, lattice: CandidateLattice) -> Hypotheses:
        found = self.lattices.search(lattice, self._search_weights)
        if not self._measures:
            return found
        sentences = [self._language.sentence(lattice.corrected(path[path >= 0])) for path in found.paths.arcs]
        analysed = list(zip((s.forms for s in sentences), self._analyser.analyse(sentences), strict=True))
        columns: dict[str, np.ndarray] = {}
        for names, measure in self._measures.items():
            columns.update(zip(names, measure(analysed).T, strict=True))
        return found._replace(features=found.features.with_columns(columns))

    def hypotheses(self, lattice: CandidateLattice) -> tuple[Hypotheses, np.ndarray]:
        found = self._search(lattice)
        return found, found.features.costs(self.weights)

    def scored_edits(self, lattice: CandidateLattice, paths: np.ndarray, costs: np.ndarray) -> ScoredEdits:
        order = np.argsort(costs, kind="stable")
        paths, costs = paths[order], costs[order]
        best, scores = paths[0][paths[0] >= 0], {}
        for arc in best[lattice.changes[best]].tolist():
            without = costs[(paths != arc).all(axis=1)]
            scores[arc] = float(without[0] - costs[0]) if len(without) else _UNCONTESTED
        return ScoredEdits(scores, paths[paths >= 0])


def _pairwise_regression(differences: np.ndarray, regularisation: float) -> np.ndarray:
    """Costs under which each gold hypothesis is cheaper than its rival."""
    from sklearn.linear_model import LogisticRegression

    scale = np.sqrt((differences**2).mean(axis=0)).clip(min=0.1)
    both_ways = np.vstack([-differences, differences]) / scale
    classifier = LogisticRegression(C=1 / regularisation, fit_intercept=False, solver="newton-cholesky")
    return classifier.fit(both_ways, np.repeat([1, 0], len(differences))).coef_[0] / scale
