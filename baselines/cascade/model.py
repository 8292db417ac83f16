"""`cascade`: every source of candidates, every cheap model, and a pretrained LM where they are unsure."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Candidates, Training
from spellbench.progress import progress_bar
from spellbench.storage.cache import cached
from spellbench.storage.digests import code_digest, file_digest
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_flag, check_number

from ..neural.correctors import cloze_scorer
from ..neural.pretrained import text_scorer
from ..neural.settings import ClozeSettings, Pretrained, take
from ..shared.channel.class_scoring import ClassScorer
from ..shared.channel.first_pass import Expert, FirstPass, FittedWeights
from ..shared.channel.ngram_scoring import NgramScorer
from ..shared.channel.web_bigrams import WebBigrams
from ..shared.channel.wide_candidates import WideCandidates
from ..shared.channel.word_pairs import PairFacts
from ..shared.forecast import forecast
from ..shared.lattice.arcs import CandidateLattice
from ..shared.lattice.corrector import LatticeCorrector, ScoredEdits
from ..shared.lattice.features import N_GRAM, Weights
from ..shared.lattice.lattices import Hypotheses, Lattices, SearchSettings, TuningBatch
from ..shared.listwise import probabilities
from ..shared.ngram.estimation import KneserNey
from .context import Contexts
from .evidence import Arcs, CheapModels
from .features import OF_ARCS, OF_HYPOTHESES, OF_READINGS, OF_WORD_EDITS, chosen_features, computed, needed_by, prior_of
from .glancing import Glancer
from .learning import best_threshold, fitted_weights
from .rescoring import Rescorer, arc_probabilities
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

    def __init__(
        self,
        rescorer: str | None = None,
        doubt: Sequence[float] = (0.001, 0.995),
        shortlist: int = 5,
        lookahead: int = 10,
        neural: bool = True,
        cloze_checkpoint: str | None = None,
        cloze: dict[str, Any] | None = None,
        cooccurrence: bool = True,
        regularisation: float = 10.0,
        threshold: float | str | None = "auto",
        features: Sequence[str] | None = None,
        least_odds: float = 0.0005,
        own_sites: bool = True,
        context: bool = True,
        web_bigrams: bool = False,
        word_classes: bool = False,
        far_real_words: bool = True,
        weights: str | None = None,
        sure_threshold: float | None = 0.9,
        **options: Any,
    ) -> None:
        if not isinstance(doubt, list | tuple) or len(doubt) != 2:
            raise InputError("model.doubt must be two probabilities, such as [0.01,0.98]")
        check_number("model.doubt[0]", doubt[0], 0, 0.5)
        check_number("model.doubt[1]", doubt[1], 0.5, 1)
        self._chooses_threshold = threshold == "auto"
        if not self._chooses_threshold:
            check_number("model.threshold", threshold, 0, 1, optional=True)
        check_number("model.shortlist", shortlist, 1, whole=True)
        check_number("model.lookahead", lookahead, 0, whole=True)
        check_number("model.regularisation", regularisation, 1e-6)
        check_number("model.least_odds", least_odds, 1e-12, 1)
        check_flag("model.own_sites", own_sites)
        check_flag("model.context", context)
        check_flag("model.web_bigrams", web_bigrams)
        check_flag("model.word_classes", word_classes)
        check_flag("model.far_real_words", far_real_words)
        self._far_real_words = far_real_words
        check_number("model.sure_threshold", sure_threshold, 0, 1, optional=True)
        self._shipped = weights and check_choice("model.weights", weights, list(SHIPPED))
        if weights and (neural or not (web_bigrams and word_classes)):
            raise InputError(f"model.weights={weights} goes with neural=false, web_bigrams=true and word_classes=true")
        self._least_odds, self._context, self._uses_web = least_odds, context, web_bigrams
        self._uses_classes, self.sure_threshold = word_classes, sure_threshold
        self._search_settings = take(options, SearchSettings)
        source = Pretrained(rescorer or "none", **options)
        switches = {
            "neural": neural,
            "cooccurrence": cooccurrence,
            "rescorer": bool(rescorer),
            "web_bigrams": web_bigrams,
        }
        switches["own_sites"] = bool(rescorer) and own_sites
        self._features = chosen_features(features, switches)
        needed = set(map(needed_by, self._features))
        self._source = source if needed & {"rescorer", "own_sites"} else None
        self._rescores, self._glances = "rescorer" in needed, "own_sites" in needed
        cloze_settings = ClozeSettings(**cloze or {})
        self._cloze = (cloze_settings, cloze_checkpoint) if "neural" in needed else None
        self._doubt, self._shortlist, self._lookahead = doubt, shortlist, lookahead
        self._cooccurrence, self._regularisation = "cooccurrence" in needed, regularisation
        self.threshold = None if isinstance(threshold, str) else threshold

    def fit(self, training: Training) -> None:
        # A rescorer that cannot be loaded should say so before anything is trained.
        scorer = text_scorer(training, self._source, self._lookahead) if self._source else None
        training, search = training.unfolded(), self._search_settings
        self._contexts = Contexts(self._context)
        glancer = Glancer(scorer, training.lexicon, self._contexts) if scorer and self._glances else None
        facts = PairFacts(training)
        self._wide = WideCandidates(facts, search.two_edits, search.rarest_rival, self._far_real_words)
        web = WebBigrams(training) if self._uses_web else None
        first_pass = FirstPass(facts, self._wide.suspects, self._experts(training, web))
        shortlister = Shortlister(facts, self._wide, first_pass, search.candidates, math.log(self._least_odds), glancer)
        self.lattices = Lattices(training, search, shortlister.offers)
        self._cheap_models = CheapModels(training, first_pass, self._cooccurrence, glancer, web)
        self._rescorer: Rescorer | None = None
        if scorer and self._rescores:
            spelling, language = self.lattices.spelling, training.language
            self._rescorer = Rescorer(scorer, language, spelling, self._contexts, self._doubt, self._shortlist)
        if scorer:
            self.batch_size = _RESCORED_BATCH
        if self._shipped:
            training.uses_weights(f"spellbench's {self._shipped} weights", file_digest(SHIPPED[self._shipped])[:12])
            first_pass.weights, self.weights = AllWeights.shipped(self._shipped, bool(scorer))
        else:
            self._fit_weights(training, first_pass)
        if self._chooses_threshold:
            self.threshold = self.weights.threshold

    @property
    def all_weights(self) -> AllWeights:
        return AllWeights(self._cheap_models.first_pass.weights, self.weights)

    def _experts(self, training: Training, web: WebBigrams | None) -> dict[str, Expert]:
        ngrams = NgramScorer(training.corpus.derive(KneserNey, order=self._search_settings.order), training.lexicon)
        experts = {N_GRAM: Expert(ngrams, 0.58, 0.41)}
        if self._cloze:
            cloze = cloze_scorer(training, *self._cloze)
            experts = {N_GRAM: Expert(ngrams, 0.25, 0.2), "cloze": Expert(cloze, 0.4, 0.3)}
        if self._uses_classes:
            experts["classes"] = Expert(ClassScorer(training), 0.1, 0.05)
        return experts | ({"web": Expert(web, 0.2, 0.2)} if web else {})

    def _fit_weights(self, training: Training, first_pass: FirstPass) -> None:
        inputs = [training, asdict(self._search_settings), self._cloze, self._uses_web, self._uses_classes]
        inputs += [self._far_real_words, code_digest(__name__)]
        sets = [training.tuning, *training.pooled]
        first_pass.weights = cached(FittedWeights, inputs, lambda: first_pass.learned(sets))
        prior = {name: prior_of(name) for name in self._features}
        if self._source:
            self.weights = LearnedWeights(prior, prior)
            forecast(self.predict, training, 1, _QUICKER)
            inputs += [asdict(self._source), self._context, self._doubt, self._shortlist, self._lookahead]
        inputs += [self._features, self._regularisation, self._least_odds]
        self.weights = cached(LearnedWeights, inputs, lambda: self._learn(training, prior))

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
            weights = fitted_weights(searches, tuning, first_prior, self._regularisation)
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
        traced, suspects = super().trace_candidates(sentences), self._wide.suspects(self.prepared(sentences))
        for (row, at), words in suspects.spelled(self._cheap_models.lexicon).items():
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
