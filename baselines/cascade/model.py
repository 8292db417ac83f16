"""`cascade`: every source of candidates, every cheap model, and a pretrained LM where they are unsure."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.storage.cache import cached
from spellbench.storage.parts import Part
from spellbench.text.sentences import Sentence
from spellbench.validation import check_number

from ..neural.correctors import cloze_scorer, text_scorer
from ..neural.settings import ClozeSettings, Pretrained, take
from ..shared.lattice.arcs import ARC_FEATURES, Arcs
from ..shared.lattice.lattices import Hypotheses, Lattices, SearchSettings
from . import rescoring
from .evidence import CONTEXT_FEATURES, Evidence
from .listwise import Lists, fit_costs, probabilities

log = logging.getLogger(__name__)
# Of arcs, then of whole hypotheses.
FEATURES = [*ARC_FEATURES, *CONTEXT_FEATURES, "n-gram", "further-real-words"]
_LM = FEATURES.index("n-gram")
_PRIOR = np.array([{"F2": 0.6, "n-gram": 0.4, "cloze": -0.3, "cloze-non-word": -0.2}.get(name, 0) for name in FEATURES])
_ROUNDS = 3  # of searching with the weights so far, and learning from all that was found
_TRUST_LEFT = 0.7
_LAST_STAGE_REGULARISATION = 20.0  # only the doubtful sentences teach it anything
_NEGLIGIBLE = 0.01


@dataclass
class Weights(Part):
    first_stage: np.ndarray
    last_stage: np.ndarray


class Cascade(Model):
    """A finding's score is the probability that its first suggestion is right."""

    def __init__(
        self,
        rescorer: str | None = None,
        doubt: Sequence[float] = (0.01, 0.98),
        shortlist: int = 2,
        lookahead: int = 10,
        neural: bool = True,
        cloze_checkpoint: str | None = None,
        cloze: dict[str, Any] | None = None,
        cooccurrence: bool = True,
        regularisation: float = 0.3,
        threshold: float | None = 0.43,
        **options: Any,
    ) -> None:
        if not isinstance(doubt, list | tuple) or len(doubt) != 2:
            raise InputError("model.doubt must be two probabilities, such as [0.01,0.98]")
        check_number("model.doubt[0]", doubt[0], 0, 0.5)
        check_number("model.doubt[1]", doubt[1], 0.5, 1)
        check_number("model.threshold", threshold or 0, 0, 1)
        check_number("model.shortlist", shortlist, 1, whole=True)
        check_number("model.lookahead", lookahead, 0, whole=True)
        check_number("model.regularisation", regularisation, 1e-6)
        self._search_settings = take(options, SearchSettings)
        source = Pretrained(rescorer or "none", **options)
        self._source = source if rescorer else None
        self._cloze = (ClozeSettings(**cloze or {}), cloze_checkpoint) if neural else None
        self._doubt, self._shortlist, self._lookahead = doubt, shortlist, lookahead
        self._cooccurrence, self._regularisation = cooccurrence, regularisation
        self.threshold = threshold

    def fit(self, training: Training) -> None:
        # A rescorer that cannot be loaded should say so before anything is trained.
        scorer = text_scorer(training, self._source, self._lookahead) if self._source else None
        self._lattices = Lattices(training, self._search_settings)
        cloze = self._cloze and cloze_scorer(training, *self._cloze)
        self._evidence = Evidence(training, cloze, self._cooccurrence)
        self._rescorer: rescoring.Rescorer | None = None
        if scorer is not None:
            spelling = self._lattices.spelling
            self._rescorer = rescoring.Rescorer(scorer, training.language, spelling, self._doubt, self._shortlist)
        settings: list[object] = [asdict(self._search_settings), self._source and asdict(self._source), self._cloze]
        settings += [self._doubt, self._shortlist, self._lookahead, self._cooccurrence, self._regularisation]
        self.weights = cached(Weights, [training, settings], lambda: self._learn(training))

    def _learn(self, training: Training) -> Weights:
        log.info(
            "learning the cascade's weights on %d tuning sentences; they are cached afterwards", len(training.tuning)
        )
        batches = [(self._evidence.added_to(arcs), worth) for arcs, worth in self._lattices.of_tuning(training.tuning)]
        weights, seen = _PRIOR, list[list[Hypotheses]]([] for _ in batches)
        for _ in range(_ROUNDS):
            for found, (arcs, _) in zip(seen, batches, strict=True):
                found.append(self._search(arcs, weights))
            lists = [_lists(found, worth) for found, (_, worth) in zip(seen, batches, strict=True)]
            weights = fit_costs(lists, _PRIOR, self._regularisation)
        if self._rescorer is None:
            return Weights(weights, np.empty(0))
        lists = [_lists([self._rescored(self._rescorer, arcs, weights)], worth) for arcs, worth in batches]
        # All weights are learned again, as the cheap models matter less now and the channel does not.
        prior = np.append(_TRUST_LEFT * weights, rescoring.PRIOR)
        return Weights(weights, fit_costs(lists, prior, _LAST_STAGE_REGULARISATION))

    def _search(self, arcs: Arcs, weights: np.ndarray) -> Hypotheses:
        # The search adds the n-gram cost with the weight 1, and needs it to count for something.
        unit = max(weights[_LM], 0.05)
        found = self._lattices.search(arcs, weights[:_LM] / unit, unit)
        further = np.maximum(found.features[:, FEATURES.index("F7")] - 1, 0)
        return found._replace(features=np.column_stack([found.features, further]))

    def _rescored(self, rescorer: rescoring.Rescorer, arcs: Arcs, weights: np.ndarray) -> Hypotheses:
        found = self._search(arcs, weights)
        costs = found.features @ weights
        return rescorer.rescored(found, costs, probabilities(found.paths.sentence, costs))

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        findings: list[list[Finding]] = []
        for arcs in map(self._evidence.added_to, self._lattices.of(sentences)):
            if self._rescorer is None:
                found, weights = self._search(arcs, self.weights.first_stage), self.weights.first_stage
            else:
                found, weights = self._rescored(self._rescorer, arcs, self.weights.first_stage), self.weights.last_stage
            findings += self._findings(found, probabilities(found.paths.sentence, found.features @ weights))
        return findings

    def _findings(self, found: Hypotheses, likelihoods: np.ndarray) -> Iterator[list[Finding]]:
        arcs = found.arcs
        likely = rescoring.arc_probabilities(found.paths.arcs, likelihoods, len(arcs.candidates))
        for own in found.by_sentence():
            used = np.unique(found.paths.arcs[own])
            edits = used[(used >= 0) & arcs.changes[used]]
            ranked = edits[np.argsort(-likely[edits], kind="stable")]
            best_of_span = {arcs.span(arc): arc for arc in ranked[likely[ranked] >= _NEGLIGIBLE][::-1].tolist()}
            yield [
                self._lattices.finding(arcs, arc, min(1.0, float(likely[arc])), ranked) for arc in best_of_span.values()
            ]


def _lists(searches: list[Hypotheses], arc_worth: np.ndarray) -> Lists:
    """The hypotheses of several searches of one batch, each once."""
    paths = np.vstack([found.paths.arcs for found in searches])
    sentence = np.concatenate([found.paths.sentence for found in searches])
    rows = np.unique(np.column_stack([sentence, paths]), axis=0, return_index=True)[1]
    features = np.vstack([found.features for found in searches])
    return Lists(sentence[rows], features[rows], arc_worth[paths[rows]].sum(axis=1))
