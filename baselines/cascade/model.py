"""`cascade`: every source of candidates, every cheap model, and a pretrained LM where they are unsure."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from spellbench.model import Candidates, Training
from spellbench.pipeline.tuning_size import FEWEST_ERRORS
from spellbench.progress import progress_bar
from spellbench.storage.cache import cached
from spellbench.storage.digests import code_digest, file_digest, package_version
from spellbench.text.sentences import Sentence

from ..scorers.lstm import lstm_scorer
from ..shared.channel.class_scoring import ClassScorer
from ..shared.channel.ngram_scoring import NgramScorer
from ..shared.channel.regression import EditRegression, Expert, FittedWeights
from ..shared.channel.web_bigrams import WebBigrams
from ..shared.forecast import forecast
from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.corrector import LatticeCorrector, ScoredEdits
from ..shared.lattice.features import N_GRAM, Weights
from ..shared.lattice.lattices import Hypotheses, Lattices, TuningBatch
from ..shared.listwise import probabilities
from ..shared.parts import Parts
from .context import Contexts
from .evidence import Arcs, CheapModels
from .features import OF_ARCS, OF_HYPOTHESES, OF_READINGS, OF_WORD_EDITS, chosen_features, computed, needed_by, prior_of
from .learning import best_threshold, fitted_weights
from .rescoring import Rescorer, arc_probabilities, loaded_rescorer
from .rough_reading import RoughReader
from .settings import CascadeSettings
from .shortlisting import Shortlister
from .weights import SHIPPED, AllWeights, LearnedWeights

log = logging.getLogger(__name__)
_ROUNDS = 3  # of searching with the weights so far, and learning from all that was found
_TRUST_LEFT = 0.7
_LAST_STAGE_REGULARISATION = 20.0  # only the doubtful sentences teach it anything
_LEAST_N_GRAM_WEIGHT = 0.05  # in the search, which measures all else by it
_NEGLIGIBLE = 0.01
_SHARE_IN_SEARCH = 0.75
_RESCORED_BATCH = 64  # sentences: progress moves once for each batch
_QUICKER = "model.own_sites=false model.shortlist=1"


class Cascade(LatticeCorrector):
    """A finding's score is the probability that its first suggestion is right."""

    settings: CascadeSettings

    def set_up(self) -> None:
        settings, has_rescorer = self.settings, bool(self.settings.rescorer)
        switches = settings.model_dump(include={"neural", "cooccurrence", "web_bigrams"})
        switches |= {"rescorer": has_rescorer, "own_sites": has_rescorer and settings.own_sites}
        switches["fast_rescorer"] = has_rescorer and settings.fast_rescorer
        self._features = chosen_features(settings.features, switches)
        self._needed = set(map(needed_by, self._features))
        self.threshold = None if settings.threshold == "auto" else settings.threshold
        self.learns_from_errors = self.threshold is None  # with a given threshold, the prior weights can serve
        self.sure_threshold, self.needs_tuning_pairs = settings.sure_threshold, not settings.weights

    def assemble(self, parts: Parts) -> None:
        settings, scorer, subwords_of = self.settings, None, None
        # A rescorer that cannot be loaded should say so before anything is trained.
        if settings.rescorer and self._needed & {"rescorer", "own_sites"}:
            scorer, subwords_of = loaded_rescorer(parts, settings)
            self.batch_size = _RESCORED_BATCH
        parts.unfold()
        self._contexts = Contexts(settings.context)
        reader = RoughReader(scorer, self._contexts) if scorer and "own_sites" in self._needed else None
        self.lattices = Lattices(parts, settings, settings.reach._replace(far_real_words=settings.far_real_words))
        generator, web = self.lattices.generator, WebBigrams(parts) if settings.web_bigrams else None
        regression = EditRegression(self.lattices.facts, generator.suspects, self._experts(parts, web))
        shortlister = Shortlister(generator, regression, settings.candidates, math.log(settings.least_odds), reader)
        self.lattices.offers = shortlister.offers
        self._cheap_models = CheapModels(parts, regression, "cooccurrence" in self._needed, reader, web)
        self._rescorer: Rescorer | None = None
        if scorer and "rescorer" in self._needed:
            reading = parts.language, self.lattices.spelling, self._contexts
            self._rescorer = Rescorer(scorer, *reading, settings.doubt, settings.shortlist, subwords_of)
        weights = parts.value("weights", lambda training: self._weights(training, bool(scorer)).as_json())
        regression.weights, self.weights = AllWeights.of_json(weights)
        if settings.threshold == "auto":
            self.threshold = self.weights.threshold

    @property
    def all_weights(self) -> AllWeights:
        return AllWeights(self._cheap_models.regression.weights, self.weights)

    def _experts(self, parts: Parts, web: WebBigrams | None) -> dict[str, Expert]:
        settings = self.settings
        ngrams = NgramScorer(parts.ngrams(settings.order), parts.lexicon)
        experts = {N_GRAM: Expert(ngrams, 0.58, 0.41)}
        if "neural" in self._needed:
            lstm = lstm_scorer(parts, settings.network_settings(), settings.lstm_checkpoint)
            experts = {N_GRAM: Expert(ngrams, 0.25, 0.2), "lstm": Expert(lstm, 0.4, 0.3)}
        if settings.word_classes:
            experts["classes"] = Expert(ClassScorer(parts), 0.1, 0.05)
        return experts | ({"web": Expert(web, 0.2, 0.2)} if web else {})

    def _weights(self, training: Training, has_rescorer: bool) -> AllWeights:
        if shipped := self.settings.weights:
            training.uses_weights(f"spellbench's {shipped} weights", file_digest(SHIPPED[shipped])[:12])
            return AllWeights.shipped(shipped, has_rescorer)
        regression, sets = self._cheap_models.regression, [training.tuning, *training.pooled]
        prior = {name: prior_of(name) for name in self._features}
        if self.threshold is not None and sum(len(example.edits) for example in training.tuning) < FEWEST_ERRORS:
            training.notes.append("it keeps its prior weights, as the tuning pairs have too few errors to learn from")
            return AllWeights(regression.weights, LearnedWeights(prior, prior))
        settings = self.settings.model_dump(exclude={"threshold", "sure_threshold"})
        inputs = [training, settings, code_digest(__name__), package_version("torch")]
        regression.weights = cached(FittedWeights, inputs, lambda: regression.learned(sets))
        if has_rescorer:
            self.weights = LearnedWeights(prior, prior)
            forecast(self.predict, training, 1, _QUICKER)
        return AllWeights(regression.weights, cached(LearnedWeights, inputs, lambda: self._learn(training, prior)))

    def _learn(self, training: Training, prior: Weights) -> LearnedWeights:
        count, errors = len(training.tuning), sum(len(example.edits) for example in training.tuning)
        log.info("learning the cascade's weights on %d tuning sentences; they are cached afterwards", count)
        self._contexts.take_from([example.sentence for example in training.tuning])
        tuning = [
            batch._replace(lattice=self._with_evidence(batch.lattice))
            for batch in _counted(self.lattices.of_tuning(training.tuning), count, "listing candidates")
        ]
        first_prior = {name: weight for name, weight in prior.items() if name not in OF_READINGS}
        weights, searches = first_prior, list[list[Hypotheses]]([] for _ in tuning)
        for _ in range(_ROUNDS):
            for of_batch, batch in zip(searches, tuning, strict=True):
                of_batch.append(self._search(batch.lattice, weights))
            weights = fitted_weights(searches, tuning, first_prior, self.settings.regularisation)
        if self._rescorer is None:
            found = [self._search(batch.lattice, weights) for batch in tuning]
            return LearnedWeights(weights, {}, best_threshold(found, tuning, weights, errors))
        rescored = [
            [self._rescored(self._rescorer, batch.lattice, weights)] for batch in _counted(tuning, count, "rescoring")
        ]
        # All weights are learned again, as the cheap models matter less now and the channel does not.
        prior = {name: _TRUST_LEFT * weights[name] if name in weights else prior[name] for name in prior}
        last = fitted_weights(rescored, tuning, prior, _LAST_STAGE_REGULARISATION)
        return LearnedWeights(weights, last, best_threshold([found for [found] in rescored], tuning, last, errors))

    def prepared(self, sentences: Sequence[Sentence]) -> Sequence[Sentence]:
        sentences = super().prepared(sentences)
        self._contexts.take_from(sentences)
        return sentences

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]]:
        traced, suspects = (
            super().trace_candidates(sentences),
            self.lattices.generator.suspects(self.prepared(sentences)),
        )
        for (row, at), words in suspects.spelled().items():
            traced[row].append(Candidates(*sentences[row].span(at), words, ()))
        return traced

    def shortlisted_arcs(self, lattice: CandidateLattice) -> np.ndarray:
        if self._rescorer is None:
            return lattice.changes
        left, _ = self._in_question(self._rescorer, self._with_evidence(lattice), self.weights.first_stage)
        return np.isin(np.arange(len(lattice.changes)), left.paths.arcs)

    def _with_evidence(self, lattice: CandidateLattice) -> CandidateLattice:
        edits = self._cheap_models.word_edits(lattice)
        of_edits = {name: np.zeros(len(lattice.candidates)) for name in OF_WORD_EDITS if name in self._features}
        for name, values in computed(OF_WORD_EDITS, self._features, edits).items() if len(edits.arcs) else ():
            of_edits[name][edits.arcs] = values
        columns = computed(OF_ARCS, self._features, Arcs(self._cheap_models, lattice)) | of_edits
        return lattice._replace(features=lattice.features.with_columns(columns))

    def _search(self, lattice: CandidateLattice, weights: Weights) -> Hypotheses:
        # The search cannot count a path's real words, and without their cost would list only paths with many.
        each = weights.get("real-word-changes", 0) + max(0, weights.get("further-real-words", 0)) * _SHARE_IN_SEARCH
        weights = {**weights, "real-word-changes": each}
        found = self.lattices.search(lattice, weights, max(weights.get(N_GRAM, 0), _LEAST_N_GRAM_WEIGHT))
        columns = computed(OF_HYPOTHESES, self._features, found.features)
        return found._replace(features=found.features.with_columns(columns))

    def _in_question(
        self, rescorer: Rescorer, lattice: CandidateLattice, weights: Weights
    ) -> tuple[Hypotheses, dict[int, np.ndarray]]:
        found = self._search(lattice, weights)
        costs = found.features.costs(weights)
        return rescorer.in_question(found, costs, probabilities(found.paths.sentence, costs))

    def _rescored(self, rescorer: Rescorer, lattice: CandidateLattice, weights: Weights) -> Hypotheses:
        found, asked = self._in_question(rescorer, lattice, weights)
        by_arc = computed(OF_READINGS, self._features, rescorer.read(lattice, asked))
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


def _counted(batches: Iterable[TuningBatch], sentences: int, description: str) -> Iterator[TuningBatch]:
    with progress_bar(description, sentences, "sentences") as bar:
        for batch in batches:
            yield batch
            bar.update(len(batch.lattice.sentences))
