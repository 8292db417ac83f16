"""The corrector that searches a lattice. `reranker` and `cascade` differ in how they weigh what it finds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.model import Candidates, Finding
from spellbench.text.sentences import Sentence

from ..parts import Assembled
from .arcs import CandidateLattice
from .lattices import Hypotheses, Lattices

_MOST_SUGGESTIONS = 5


class ScoredEdits(NamedTuple):
    """Of one sentence."""

    scores: dict[int, float]  # by arc, of those to report
    ranked: np.ndarray  # arcs, the best first, from which further suggestions come


class LatticeCorrector(Assembled):
    lattices: Lattices  # made in `assemble`

    def hypotheses(self, lattice: CandidateLattice) -> tuple[Hypotheses, np.ndarray]:
        """The n-best lists of a batch, and the cost of each hypothesis."""
        raise NotImplementedError

    def scored_edits(self, lattice: CandidateLattice, paths: np.ndarray, costs: np.ndarray) -> ScoredEdits:
        """From the hypotheses of one sentence."""
        raise NotImplementedError

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        findings = []
        for found, costs in map(self.hypotheses, self.lattices.of(self.prepared(sentences))):
            for rows in found.by_sentence():
                scores, ranked = self.scored_edits(found.lattice, found.paths.arcs[rows], costs[rows])
                findings.append([self._finding(found.lattice, arc, score, ranked) for arc, score in scores.items()])
        return findings

    def prepared(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        """With the forms that the lattice works on, as `Training.unfolded` has them."""
        language = self.lattices.language
        return [language.sentence(s.text, s.document) for s in sentences] if language.restore else sentences

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]]:
        traced: list[list[Candidates]] = []
        for lattice in self.lattices.of(self.prepared(sentences)):
            of_batch: list[list[Candidates]] = [[] for _ in lattice.sentences]
            shortlisted = self.shortlisted_arcs(lattice)
            for arc in np.flatnonzero(lattice.changes).tolist():
                words = [self.lattices.spelling(lattice, arc)]
                found = Candidates(*lattice.span(arc), words, words if shortlisted[arc] else [])
                of_batch[lattice.graph.sentence[arc]].append(found)
            traced += of_batch
        return traced

    def shortlisted_arcs(self, lattice: CandidateLattice) -> np.ndarray:
        """Whether the last stage scores each arc."""
        return lattice.changes

    def _finding(self, lattice: CandidateLattice, arc: int, score: float, ranked: np.ndarray) -> Finding:
        start, end = lattice.graph.start, lattice.graph.end
        rivals = ranked[(start[ranked] == start[arc]) & (end[ranked] == end[arc]) & lattice.changes[ranked]]
        suggested = list(dict.fromkeys([arc, *rivals.tolist()]))[:_MOST_SUGGESTIONS]
        suggestions = tuple(self.lattices.spelling(lattice, other) for other in suggested)
        kind = lattice.candidates[arc].source.name.lower().replace("_", "-")
        return Finding(*lattice.span(arc), score, suggestions, kind)
