"""`cascade`: every source of candidates, every cheap model, and a pretrained LM where they are unsure."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Training
from spellbench.storage.cache import cached
from spellbench.storage.parts import Part
from spellbench.validation import check_number

from ..neural.correctors import cloze_scorer, text_scorer
from ..neural.settings import ClozeSettings, Pretrained, take
from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.corrector import LatticeCorrector, ScoredEdits
from ..shared.lattice.features import N_GRAM, Weights
from ..shared.lattice.lattices import Hypotheses, Lattices, SearchSettings, TuningBatch
from ..shared.listwise import HypothesisLists, fit_costs, probabilities
from .evidence import CheapModels
from .features import OF_ARCS, OF_HYPOTHESES, OF_READINGS, OF_WORD_EDITS, chosen_features, computed, needed_by, prior_of
from .rescoring import Rescorer, arc_probabilities

log = logging.getLogger(__name__)
_ROUNDS = 3  # of searching with the weights so far, and learning from all that was found
_TRUST_LEFT = 0.7
_LAST_STAGE_REGULARISATION = 20.0  # only the doubtful sentences teach it anything
_LEAST_N_GRAM_WEIGHT = 0.05  # in the search, which measures all else by it
_NEGLIGIBLE = 0.01


@dataclass
class LearnedWeights(Part):
    first_stage: dict[str, float]
    last_stage: dict[str, float]  # with the rescorer, if there is one


class Cascade(LatticeCorrector):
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
        features: Sequence[str] | None = None,
        **options: Any,
    ) -> None:
        if not isinstance(doubt, list | tuple) or len(doubt) != 2:
            raise InputError("model.doubt must be two probabilities, such as [0.01,0.98]")
        check_number("model.doubt[0]", doubt[0], 0, 0.5)
        check_number("model.doubt[1]", doubt[1], 0.5, 1)
        check_number("model.threshold", threshold, 0, 1, optional=True)
        check_number("model.shortlist", shortlist, 1, whole=True)
        check_number("model.lookahead", lookahead, 0, whole=True)
        check_number("model.regularisation", regularisation, 1e-6)
        self._search_settings = take(options, SearchSettings)
        source = Pretrained(rescorer or "none", **options)
        switches = {"neural": neural, "cooccurrence": cooccurrence, "rescorer": bool(rescorer)}
        self._features = chosen_features(features, switches)
        needed = set(map(needed_by, self._features))
        self._source = source if "rescorer" in needed else None
        cloze_settings = ClozeSettings(**cloze or {})
        self._cloze = (cloze_settings, cloze_checkpoint) if "neural" in needed else None
        self._doubt, self._shortlist, self._lookahead = doubt, shortlist, lookahead
        self._cooccurrence, self._regularisation = "cooccurrence" in needed, regularisation
        self.threshold = threshold

    def fit(self, training: Training) -> None:
        # A rescorer that cannot be loaded should say so before anything is trained.
        scorer = text_scorer(training, self._source, self._lookahead) if self._source else None
        self.lattices = Lattices(training, self._search_settings)
        cloze = self._cloze and cloze_scorer(training, *self._cloze)
        self._cheap_models = CheapModels(training, cloze, self._cooccurrence)
        self._rescorer: Rescorer | None = None
        if scorer is not None:
            self._rescorer = Rescorer(scorer, training.language, self.lattices.spelling, self._doubt, self._shortlist)
        settings: list[object] = [asdict(self._search_settings), self._source and asdict(self._source), self._cloze]
        settings += [self._doubt, self._shortlist, self._lookahead, self._features, self._regularisation]
        self.weights = cached(LearnedWeights, [training, settings], lambda: self._learn(training))

    def _learn(self, training: Training) -> LearnedWeights:
        log.info(
            "learning the cascade's weights on %d tuning sentences; they are cached afterwards", len(training.tuning)
        )
        batches = self.lattices.of_tuning(training.tuning)
        tuning = [batch._replace(lattice=self._with_evidence(batch.lattice)) for batch in batches]
        prior = {name: prior_of(name) for name in self._features if name not in OF_READINGS}
        weights, searches = prior, list[list[Hypotheses]]([] for _ in tuning)
        for _ in range(_ROUNDS):
            for of_batch, batch in zip(searches, tuning, strict=True):
                of_batch.append(self._search(batch.lattice, weights))
            weights = _fitted(searches, tuning, prior, self._regularisation)
        if self._rescorer is None:
            return LearnedWeights(weights, {})
        rescored = [[self._rescored(self._rescorer, batch.lattice, weights)] for batch in tuning]
        # All weights are learned again, as the cheap models matter less now and the channel does not.
        prior = {name: _TRUST_LEFT * weights[name] if name in weights else prior_of(name) for name in self._features}
        return LearnedWeights(weights, _fitted(rescored, tuning, prior, _LAST_STAGE_REGULARISATION))

    def _with_evidence(self, lattice: CandidateLattice) -> CandidateLattice:
        edits = self._cheap_models.word_edits(lattice)
        of_edits = {name: np.zeros(len(lattice.candidates)) for name in OF_WORD_EDITS if name in self._features}
        for name, values in computed(OF_WORD_EDITS, self._features, edits).items() if len(edits.arcs) else ():
            of_edits[name][edits.arcs] = values
        columns = computed(OF_ARCS, self._features, lattice) | of_edits
        return lattice._replace(features=lattice.features.with_columns(columns))

    def _search(self, lattice: CandidateLattice, weights: Weights) -> Hypotheses:
        found = self.lattices.search(lattice, weights, max(weights.get(N_GRAM, 0), _LEAST_N_GRAM_WEIGHT))
        columns = computed(OF_HYPOTHESES, self._features, found.features)
        return found._replace(features=found.features.with_columns(columns))

    def _rescored(self, rescorer: Rescorer, lattice: CandidateLattice, weights: Weights) -> Hypotheses:
        found = self._search(lattice, weights)
        costs = found.features.costs(weights)
        found, readings = rescorer.read(found, costs, probabilities(found.paths.sentence, costs))
        by_arc = computed(OF_READINGS, self._features, readings)
        columns = {name: values[found.paths.arcs].sum(axis=1) for name, values in by_arc.items()}
        return found._replace(features=found.features.with_columns(columns))

    def hypotheses(self, lattice: CandidateLattice) -> tuple[Hypotheses, np.ndarray]:
        lattice = self._with_evidence(lattice)
        if self._rescorer is None:
            found = self._search(lattice, self.weights.first_stage)
            return found, found.features.costs(self.weights.first_stage)
        found = self._rescored(self._rescorer, lattice, self.weights.first_stage)
        return found, found.features.costs(self.weights.last_stage)

    def scored_edits(self, lattice: CandidateLattice, paths: np.ndarray, costs: np.ndarray) -> ScoredEdits:
        """The likeliest edit of each span, unless its probability is negligible."""
        likelihoods = arc_probabilities(paths, np.exp(-costs - np.logaddexp.reduce(-costs)), 0)
        used = np.unique(paths[paths >= 0])
        edits = used[lattice.changes[used]]
        ranked = edits[np.argsort(-likelihoods[edits], kind="stable")]
        best_of_span = {lattice.span(arc): arc for arc in ranked[likelihoods[ranked] >= _NEGLIGIBLE][::-1].tolist()}
        return ScoredEdits({arc: min(1.0, float(likelihoods[arc])) for arc in best_of_span.values()}, ranked)


def _fitted(
    searches: list[list[Hypotheses]], tuning: list[TuningBatch], prior: Weights, regularisation: float
) -> dict[str, float]:
    """Weights for the features of the prior, from all that was found for each batch."""
    lists = [_lists(of_batch, batch, list(prior)) for of_batch, batch in zip(searches, tuning, strict=True)]
    return dict(zip(prior, fit_costs(lists, np.array(list(prior.values())), regularisation).tolist(), strict=True))


def _lists(searches: list[Hypotheses], batch: TuningBatch, names: list[str]) -> HypothesisLists:
    """The hypotheses of several searches of one batch, each once."""
    paths = np.vstack([found.paths.arcs for found in searches])
    sentence = np.concatenate([found.paths.sentence for found in searches])
    rows = np.unique(np.column_stack([sentence, paths]), axis=0, return_index=True)[1]
    features = np.vstack([found.features.columns(names) for found in searches])
    return HypothesisLists(sentence[rows], features[rows], batch.credit_of(paths[rows]))
