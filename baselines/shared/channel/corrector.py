"""The one noisy-channel corrector: candidates, prefilters, a scorer, and the decision."""

import logging
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.model import Candidates, Example, Finding, Training
from spellbench.progress import in_batches
from spellbench.text.sentences import Sentence

from ..candidates import CandidateGenerator
from ..forecast import forecast
from ..listwise import half_best_f1
from ..parts import Assembled, Parts
from .assembled_scorer import AssembledScorer
from .channels import Channel, ConfusionChannel, UniformChannel, kept_confusions, learn_confusions
from .class_features import ClassFeatures
from .decision import ErrorRates, Evidence, errors_grow_with_length, findings_of, fitted_rates
from .ngram_scoring import FrequencyScorer, NgramScorer
from .prefilters import Prefilter
from .regression import FITTING, EditRegression, Expert, FittedWeights
from .remembering import RememberingScorer
from .settings import ChannelSettings
from .web_bigrams import WebBigrams
from .word_pairs import PairFacts

log = logging.getLogger(__name__)
_TUNING_BATCH = 256
_ENOUGH_TUNING_ERRORS = 50
_USUAL_CORPUS = 10**6  # tokens, by which the learned channel counts letters where there is no corpus
_USUAL_SHORTLIST = 12


class ChannelCorrector(Assembled):
    """A preset names its `scorer_class`, and has that scorer's settings among its own."""

    settings: ChannelSettings
    scorer_class: type[AssembledScorer]
    sure_threshold = 0.9
    learns_from_errors = True
    prefilter_reads_corpus = True

    def new_scorer(self) -> AssembledScorer:
        return self.scorer_class.with_settings(self.settings)

    def set_up(self) -> None:
        self.scorer = scorer = self.new_scorer()
        self.family, self.batch_size = scorer.family, scorer.sentences_at_once
        self.reads_documents = not scorer.is_slow
        # Whatever the scorer reads, the lexicon and the prefilter use the corpus where there is one.
        self.reads_corpus = getattr(self.settings, "reads_corpus", scorer.reads_corpus or None)

    def why_unavailable(self) -> str | None:
        return self.scorer.why_unavailable()

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self._is_fitted and self.needs_tuning_pairs:
            _warn_of_few_errors(training)
        if self.settings.steady_threshold and self.settings.channel == "fitted":
            self.threshold = self._steady_threshold(training.tuning)

    def assemble(self, parts: Parts) -> None:
        settings, self.lexicon, self._parts = self.settings, parts.lexicon, parts
        self._is_fitted = settings.channel == "fitted"
        self._generator = CandidateGenerator(self._facts) if settings.candidates == "wide" else None
        has_classes = self._is_fitted and settings.word_classes
        self._classes = ClassFeatures(parts.analyser, self.lexicon) if has_classes else None
        if not self._is_fitted:
            self.channel = self.make_channel(parts)
        self.scorer.assemble(parts)
        self._remembering = RememberingScorer(self.scorer, {example.sentence.text for example in parts.training.tuning})
        self._add_prefilters(parts)
        if self.scorer.is_slow:
            forecast(self._read, parts.training, 1, self._quicker_setting())
        if self._is_fitted:
            weight = self.scorer.gain_weight
            experts = {"scorer": Expert(self._remembering, weight, weight)} | self.scorer.biases()
            self.regression = self._fitted_stage(parts, "weights", experts)
        self.rate_per = parts.value("rate-per", self._unit_of_rate)
        rates = ErrorRates(**parts.value("error-rates", lambda training: self._error_rates(training)._asdict()))
        self._log_rates = np.array(rates.log_rates)
        self._max_edits = rates.most_edits if settings.max_edits == "auto" else settings.max_edits

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return findings_of(self._evidence(sentences), self._log_rates, self._max_edits)

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]]:
        proposed = self.candidates(sentences)
        shortlisted = self._prefiltered(proposed).spelled()
        traced: list[list[Candidates]] = [[] for _ in sentences]
        for (row, at), words in proposed.spelled().items():
            traced[row].append(Candidates(*sentences[row].span(at), words, shortlisted.get((row, at), ())))
        return traced

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if self._generator is None:
            return Suspects.of_neighbours(sentences, self.lexicon)
        return self._generator.suspects(sentences)

    def make_channel(self, parts: Parts) -> Channel:
        if self.settings.channel == "uniform":
            return UniformChannel(self.lexicon)
        counts = kept_confusions(parts, lambda t: learn_confusions(list(chain(t.tuning, *t.pooled)), self.lexicon))
        return ConfusionChannel(counts, self.lexicon, int(parts.vocabulary.counts.sum()) or _USUAL_CORPUS, 0.5)

    @cached_property
    def _facts(self) -> PairFacts:
        return PairFacts(self._parts)

    def _add_prefilters(self, parts: Parts) -> None:
        """A cheap scorer and the channel make the first, and the scorer's rough pass a second."""
        self.prefilters: list[Prefilter] = []
        self._first_stage: EditRegression | None = None
        least, shortlist, rough = self.settings.least_log_odds, self.settings.shortlist, self.scorer.rough_pass
        if not (rough or shortlist or (least is not None and self._is_fitted)):
            return
        if self.prefilter_reads_corpus and parts.vocabulary.forms:
            cheap: ContextScorer = NgramScorer(parts.ngrams(3), self.lexicon)
        else:
            cheap = scorer_without_corpus(parts)
        if not (rough or self._is_fitted):
            self.prefilters.append(Prefilter(lambda s: cheap.gains(s) + self.channel.log_probs(s), None, shortlist))
            return
        self._first_stage = self._fitted_stage(parts, "screen-weights", {"n-gram": Expert(cheap, 0.6, 0.45)})
        if not rough:
            self.prefilters.append(Prefilter(self._first_stage.log_odds, least, shortlist))
            return
        least = rough.least_before if least is None else least
        self.prefilters.append(Prefilter(self._first_stage.log_odds, least, None))
        experts = {"n-gram": Expert(cheap, 0.2, 0.2)} | rough.experts
        stage = self._fitted_stage(parts, rough.name, experts, "reading the tuning sentences roughly")
        self.prefilters.append(Prefilter(stage.log_odds, rough.least_log_odds, shortlist))

    def _fitted_stage(
        self, parts: Parts, name: str, experts: dict[str, Expert], activity: str = FITTING
    ) -> EditRegression:
        """The channel and the weights of these experts, on the candidates that pass the prefilters so far."""
        stage = EditRegression(
            self._facts, self._suspects, experts, self._first_stage, activity, self.batch_size, self._classes
        )

        def learned(training: Training) -> object:
            # Only the first stage learns from the pool: later ones start from its channel, and their scorers are slow.
            pooled = () if self.prefilters else training.pooled
            return stage.learned([training.tuning, *pooled]).by_name()

        stage.weights = FittedWeights.of_names(**parts.value(name, learned))
        return stage

    def _prefiltered(self, suspects: Suspects) -> Suspects:
        for prefilter in self.prefilters:
            suspects = prefilter.passed(suspects)
        return suspects

    def _suspects(self, sentences: Sequence[Sentence]) -> Suspects:
        """With the candidates that the scorer sees."""
        return self._prefiltered(self.candidates(sentences))

    def _evidence(self, sentences: Sequence[Sentence]) -> Evidence:
        return Evidence.of(self._suspects(sentences), self.regression.log_odds if self._is_fitted else self._log_odds)

    def _log_odds(self, suspects: Suspects) -> np.ndarray:
        """Under a channel that is not fitted."""
        log_odds = self._remembering.gains(suspects) + self.channel.log_probs(suspects)
        if self.rate_per == "sentence":
            lengths = np.array([max(1, len(sentence.word_positions)) for sentence in suspects.sentences])
            log_odds -= np.log(lengths[suspects.sentence])[suspects.suspect_of_candidate]
        return np.asarray(log_odds)

    def _unit_of_rate(self, training: Training) -> str:
        if self.settings.rate_per != "auto":
            return self.settings.rate_per
        return "word" if errors_grow_with_length(training.tuning) else "sentence"

    def _error_rates(self, training: Training) -> ErrorRates:
        by_odds = any(prefilter.least_log_odds is not None for prefilter in self.prefilters)
        return fitted_rates(training.tuning, self._evidence, min(_TUNING_BATCH, self.scorer.sentences_at_once), by_odds)

    def _steady_threshold(self, tuning: Sequence[Example]) -> float:
        normalise, scores, is_right = self.lexicon.language.normalise, [], []
        for batch in in_batches(tuning, self.scorer.sentences_at_once, "tuning"):
            for example, findings in zip(batch, self.predict([example.sentence for example in batch]), strict=True):
                gold = {(edit.start, edit.end, normalise(edit.replacement)) for edit in example.edits}
                scores += [found.score for found in findings]
                is_right += [(found.start, found.end, normalise(found.suggestions[0])) in gold for found in findings]
        return half_best_f1(np.array(scores), np.array(is_right, bool), sum(len(example.edits) for example in tuning))

    def _read(self, sentences: Sequence[Sentence]) -> None:
        """All the scorer's work on these tuning sentences, to be timed."""
        proposed = self.candidates(sentences)
        # The second prefilter remembers its rough pass over a tuning sentence, so that is made again here.
        if self.scorer.rough_pass and len(suspects := self.prefilters[0].passed(proposed)):
            self.scorer.rough_pass.scorer.gains(suspects)
        if len(suspects := self._prefiltered(proposed)):
            self.scorer.gains(suspects)

    def _quicker_setting(self) -> str | None:
        shorter = self.settings.shortlist // 3 if self.settings.shortlist else _USUAL_SHORTLIST
        return self.scorer.quicker_setting() or (f"model.shortlist={shorter}" if shorter else None)


def _warn_of_few_errors(training: Training) -> None:
    errors = sum(len(example.edits) for example in training.tuning)
    if errors < _ENOUGH_TUNING_ERRORS:
        training.notes.append(f"its weights and its threshold rest on only {errors} tuning errors")
        log.warning("%s; give it at least %d", training.notes[-1], _ENOUGH_TUNING_ERRORS)


def scorer_without_corpus(parts: Parts) -> ContextScorer:
    return WebBigrams(parts) if parts.language.wordfreq == "en" else FrequencyScorer(parts.lexicon)
