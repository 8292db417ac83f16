"""The corrector that searches a lattice. `reranker` and `cascade` differ in how they weigh what it finds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.model import Finding, Model
from spellbench.text.sentences import Sentence

from .arcs import CandidateLattice
from .lattices import Hypotheses, Lattices

_MOST_SUGGESTIONS = 5


class ScoredEdits(NamedTuple):
    """Of one sentence."""

    scores: dict[int, float]  # by arc, of those to report
    ranked: np.ndarray  # arcs, the best first, from which further suggestions come


class LatticeCorrector(Model):
    lattices: Lattices  # made in `fit`

    def hypotheses(self, lattice: CandidateLattice) -> tuple[Hypotheses, np.ndarray]:
        """The n-best lists of a batch, and the cost of each hypothesis."""
        raise NotImplementedError

    def scored_edits(self, lattice: CandidateLattice, paths: np.ndarray, costs: np.ndarray) -> ScoredEdits:
        """From the hypotheses of one sentence."""
        raise NotImplementedError

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        findings = []
        for found, costs in map(self.hypotheses, self.lattices.of(sentences)):
            for rows in found.by_sentence():
                scores, ranked = self.scored_edits(found.lattice, found.paths.arcs[rows], costs[rows])
                findings.append([self._finding(found.lattice, arc, score, ranked) for arc, score in scores.items()])
        return findings

    def _finding(self, lattice: CandidateLattice, arc: int, score: float, ranked: np.ndarray) -> Finding:
        start, end = lattice.graph.start, lattice.graph.end
        rivals = ranked[(start[ranked] == start[arc]) & (end[ranked] == end[arc]) & lattice.changes[ranked]]
        suggested = list(dict.fromkeys([arc, *rivals.tolist()]))[:_MOST_SUGGESTIONS]
        suggestions = tuple(self.lattices.spelling(lattice, other) for other in suggested)
        kind = lattice.candidates[arc].source.name.lower().replace("_", "-")
        return Finding(*lattice.span(arc), score, suggestions, kind)
