"""The noisy-channel corrector that n-gram and masked language models plug into."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, Literal, NamedTuple

import numpy as np

from spellbench.data.ragged import offsets_of
from spellbench.model import Candidates, Example, Finding, Training
from spellbench.progress import in_batches
from spellbench.settings import Auto, Count, Settings, setting
from spellbench.text.sentences import Sentence

from ..candidates import CandidateGenerator
from ..parts import Assembled, Parts
from .channels import Channel, ConfusionChannel, UniformChannel, kept_confusions, learn_confusions
from .class_features import ClassFeatures
from .ngram_scoring import FrequencyScorer, NgramScorer
from .regression import FITTING, EditRegression, Expert, FittedWeights
from .remembering import RememberingScorer
from .screens import Screen
from .suspects import ContextScorer, Suspects
from .web_bigrams import WebBigrams
from .word_pairs import PairFacts

_NEGLIGIBLE = 1e-4
_IMPOSSIBLE = -1e300  # stands in for the logarithm of 0 in a difference
_REACH = 2  # an error makes its neighbours look wrong too, so words this close compete to explain it
_BATCH = 256
_USUAL_CORPUS = 10**6  # tokens, by which the learned channel counts letters where there is no corpus
_CLASSES = 4  # in the lexicon or not, times name-like or not


class _Place(NamedTuple):
    suspect: int
    sentence: int
    position: int
    is_known: bool  # whether its word is in the lexicon


class _Winner(NamedTuple):
    place: _Place
    rivals: list[int]  # the suspects that would explain the same error, itself included


class _Evidence(NamedTuple):
    suspects: Suspects
    log_odds: np.ndarray  # by candidate, before the error rate
    best: np.ndarray  # by suspect, as are the rest
    total: np.ndarray
    word_class: np.ndarray


class ChannelSettings(Settings):
    candidates: Literal["near", "wide"] = setting("near", "near is the words one edit away; wide adds farther ones")
    channel: Literal["uniform", "learned", "fitted"] = setting(
        "uniform", "the error model; fitted also learns the weight of the scorer"
    )
    word_classes: bool = setting(False, "whether the fitted channel learns which classes of word go wrong, and how")
    max_edits: Count | Auto | None = setting(
        "auto", "the most real-word edits of a sentence; auto is the most that a tuning sentence needs"
    )
    rate_per: Literal["word", "sentence", "auto"] = setting(
        "auto", "with word, a long sentence is likelier to hold an error; auto asks the tuning pairs"
    )
    shortlist: Count | None = setting(
        None, "the scorer sees only so many real-word edits of a sentence, and so many of each non-word"
    )


class ChannelCorrector(Assembled):
    """A finding's score is the posterior probability of its first suggestion. A subclass makes the scorer."""

    settings: ChannelSettings
    sure_threshold = 0.9
    learns_from_errors = True
    gain_weight = 0.6  # where the fitted channel starts from: no language model's odds are to be taken at their word

    def make_scorer(self, parts: Parts) -> ContextScorer:
        raise NotImplementedError

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        if self._generator is None:
            return Suspects.of_neighbours(sentences, self.lexicon)
        return self._generator.suspects(sentences)

    def assemble(self, parts: Parts) -> None:
        settings, self.lexicon = self.settings, parts.lexicon
        is_fitted, is_wide = settings.channel == "fitted", settings.candidates == "wide"
        self._facts = PairFacts(parts) if is_fitted or is_wide else None
        self._generator = CandidateGenerator(self._facts) if self._facts and is_wide else None
        self._classes = ClassFeatures(parts.analyser, self.lexicon) if settings.word_classes and is_fitted else None
        self._screening: EditRegression | None = None  # of the first screen, whose channel the later stages start from
        self.regression: EditRegression | None = None
        if not is_fitted:
            self.channel = self.make_channel(parts)
        self._scorer = self.make_scorer(parts)
        self._remembering = RememberingScorer(self._scorer, {e.sentence.text for e in parts.training.tuning})
        self.screens: list[Screen] = []
        self.add_screens(parts)
        self.announce_time(parts.training)
        if is_fitted:
            experts = {"scorer": Expert(self._remembering, self.gain_weight, self.gain_weight)} | self.further_experts()
            # After a screen the pool has taught the channel what it can, and the scorer is slow.
            self.regression = self.fitted_stage(parts, "weights", experts, with_pool=not self.screens)
        self.rate_per = parts.value("rate-per", self._unit_of_rate)
        rates = parts.value("error-rates", self._error_rates)
        self._log_rates = np.array(rates["log_rates"])
        self._edit_limit = rates["most_edits"] if settings.max_edits == "auto" else settings.max_edits

    def add_screens(self, parts: Parts) -> None:
        """To `screens`, which decide in turn what the scorer sees."""
        if not self.settings.shortlist:
            return
        cheap = self.cheap_scorer(parts)
        if self.settings.channel == "fitted":
            self.screens.append(Screen(self.cheap_stage(parts, cheap).log_odds, self.settings.shortlist))
        else:
            self.screens.append(Screen(lambda s: cheap.gains(s) + self.channel.log_probs(s), self.settings.shortlist))

    def cheap_scorer(self, parts: Parts) -> ContextScorer:
        """A trigram model, or with no corpus the best that comes with spellbench."""
        if parts.vocabulary.forms:
            return NgramScorer(parts.ngrams(3), self.lexicon)
        return scorer_without_corpus(parts)

    def cheap_stage(self, parts: Parts, cheap: ContextScorer) -> EditRegression:
        experts = {"n-gram": Expert(cheap, 0.6, 0.45)}
        self._screening = self.fitted_stage(parts, "screen-weights", experts, with_pool=True)
        return self._screening

    def fitted_stage(
        self, parts: Parts, name: str, experts: dict[str, Expert], activity: str = FITTING, with_pool: bool = False
    ) -> EditRegression:
        """The channel and the weights of these experts, on the candidates that pass the screens so far."""
        self._facts = self._facts or PairFacts(parts)
        stage = EditRegression(
            self._facts, self._suspects, experts, self._screening, activity, self.batch_size, self._classes
        )
        weights = parts.value(name, lambda t: stage.learned([t.tuning, *(t.pooled if with_pool else ())]).by_name())
        stage.weights = FittedWeights.of_names(**weights)
        return stage

    def further_experts(self) -> dict[str, Expert]:
        """What the fitted channel weighs beside the scorer, to make up for a bias of it."""
        return {}

    def announce_time(self, training: Training) -> None:
        """Called before the scorer's first use. A slow one says here how long it will take."""

    def make_channel(self, parts: Parts) -> Channel:
        if self.settings.channel == "uniform":
            return UniformChannel(self.lexicon)
        counts = kept_confusions(parts, lambda t: learn_confusions(list(chain(t.tuning, *t.pooled)), self.lexicon))
        return ConfusionChannel(counts, self.lexicon, int(parts.vocabulary.counts.sum()) or _USUAL_CORPUS, 0.5)

    def _suspects(self, sentences: Sequence[Sentence]) -> Suspects:
        """With the candidates that the scorer sees."""
        return self._screened(self.candidates(sentences))

    def _screened(self, suspects: Suspects) -> Suspects:
        for screen in self.screens:
            suspects = screen.passed(suspects)
        return suspects

    def trace_candidates(self, sentences: Sequence[Sentence]) -> list[list[Candidates]]:
        proposed = self.candidates(sentences)
        shortlisted = self._screened(proposed).spelled(self.lexicon)
        traced: list[list[Candidates]] = [[] for _ in sentences]
        for (row, at), words in proposed.spelled(self.lexicon).items():
            traced[row].append(Candidates(*sentences[row].span(at), words, shortlisted.get((row, at), ())))
        return traced

    def _log_odds(self, suspects: Suspects) -> np.ndarray:
        if self.regression is not None:
            return self.regression.log_odds(suspects)
        log_odds = self._remembering.gains(suspects) + self.channel.log_probs(suspects)
        if self.rate_per == "sentence":
            lengths = np.array([max(1, len(sentence.word_positions)) for sentence in suspects.sentences])
            log_odds -= np.log(lengths[suspects.sentence])[suspects.suspect_of_candidate]
        return np.asarray(log_odds)

    def _evidence(self, sentences: Sequence[Sentence]) -> _Evidence:
        suspects = self._suspects(sentences)
        if not len(suspects):
            return _Evidence(suspects, np.empty(0), np.empty(0), np.empty(0), np.empty(0, np.int64))
        log_odds = self._log_odds(suspects)
        best = suspects.best(log_odds)
        level = np.maximum(best, _IMPOSSIBLE)
        shares_of_best = np.exp(log_odds - level[suspects.suspect_of_candidate])
        total = best + np.log(np.add.reduceat(shares_of_best, suspects.offsets[:-1]).clip(1))
        return _Evidence(suspects, log_odds, best, total, 2 * ~suspects.is_known + suspects.is_name)

    def _unit_of_rate(self, training: Training) -> str:
        if self.settings.rate_per != "auto":
            return self.settings.rate_per
        return "word" if _errors_grow_with_length(training.tuning) else "sentence"

    def _error_rates(self, training: Training) -> dict[str, Any]:
        """For each class of word, the rate at which the expected errors of the tuning pairs are the real ones."""
        totals, classes, wrong, most = [np.empty(0)], [np.empty(0, np.int64)], [np.empty(0, bool)], 1
        for batch in in_batches(training.tuning, min(_BATCH, self.batch_size or _BATCH), "fitting the error rates"):
            suspects, _, _, total, word_class = self._evidence([example.sentence for example in batch])
            places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
            is_wrong = np.array([batch[row].is_wrong(at) for row, at in places], dtype=bool)
            most = max(most, np.bincount(suspects.sentence[is_wrong & suspects.is_known]).max(initial=0))
            totals.append(total)
            classes.append(word_class)
            wrong.append(is_wrong)
        total, word_class, is_wrong = np.concatenate(totals), np.concatenate(classes), np.concatenate(wrong)
        log_rates: list[float] = []
        for number in range(_CLASSES):
            in_class = word_class == number
            # A class with no tuning words takes after its lower-case twin, or else a rate typical of typing.
            default = log_rates[-1] if number % 2 else (-5.0, 0.0)[number // 2]
            log_rate = _matching_offset(total[in_class], is_wrong[in_class].sum()) if in_class.any() else default
            # Half an error is too many for the few words that a screen by odds leaves of a class, such as the names.
            is_overrated = any(screen.least_log_odds for screen in self.screens) and not is_wrong[in_class].any()
            log_rates.append(min(0.0, log_rate) if is_overrated else log_rate)
        return {"log_rates": log_rates, "most_edits": int(most)}

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        suspects, log_odds, best, total, word_class = self._evidence(sentences)
        best, total = best + self._log_rates[word_class], total + self._log_rates[word_class]
        winners = [winner for places in _plausible_places(suspects, best) for winner in self._winners(places)]
        chosen = [winner.place.suspect for winner in winners]
        # A winner's posterior is against no error, its other candidates, and all that explains the same error.
        rivals = [suspect for winner in winners for suspect in winner.rivals]
        totals = np.logaddexp.reduceat(total[rivals], offsets_of([len(winner.rivals) for winner in winners])[:-1])
        posteriors = np.exp(best[chosen] - np.logaddexp(totals, 0)).tolist()

        findings: list[list[Finding]] = [[] for _ in sentences]
        for (place, _), posterior, words in zip(winners, posteriors, suspects.ranked(chosen, log_odds), strict=True):
            _, row, position, is_known = place
            kind = "real-word" if is_known else "non-word"
            findings[row].append(Finding.at(sentences[row], position, posterior, self.lexicon.spell(words), kind))
        return findings

    def _winners(self, ranked: list[_Place]) -> list[_Winner]:
        """The places of one sentence to report."""
        winners: list[_Winner] = []
        real_words: list[_Winner] = []
        claimed: dict[int, _Winner] = {}  # by position
        for place in ranked:
            if place.is_known and place.position in claimed:
                claimed[place.position].rivals.append(place.suspect)
            elif place.is_known and len(real_words) == self._edit_limit:
                real_words[-1].rivals.append(place.suspect)
            else:
                winners.append(winner := _Winner(place, [place.suspect]))
                claimed |= dict.fromkeys(range(place.position - _REACH, place.position + _REACH + 1), winner)
                real_words += [winner] if place.is_known else []
        return winners


def scorer_without_corpus(parts: Parts) -> ContextScorer:
    return WebBigrams(parts) if parts.language.wordfreq == "en" else FrequencyScorer(parts.lexicon)


def _plausible_places(suspects: Suspects, log_odds: np.ndarray) -> list[list[_Place]]:
    """For each sentence, its suspects whose odds are not negligible, the likeliest first."""
    ranked = np.argsort(-log_odds, kind="stable")[: np.count_nonzero(log_odds > np.log(_NEGLIGIBLE))]
    columns = (ranked, suspects.sentence[ranked], suspects.position[ranked], suspects.is_known[ranked])
    by_sentence: list[list[_Place]] = [[] for _ in suspects.sentences]
    for place in map(_Place, *(column.tolist() for column in columns)):
        by_sentence[place.sentence].append(place)
    return by_sentence


def _errors_grow_with_length(tuning: Sequence[Example]) -> bool:
    """Whether the errors are likelier to have fallen on random words than on random sentences."""
    lengths = np.array([max(1, len(example.sentence.word_positions)) for example in tuning])
    errors = np.array([len(example.edits) for example in tuning])
    return not len(tuning) or bool(errors @ np.log(lengths / lengths.mean()) >= 0)


def _matching_offset(log_odds: np.ndarray, errors: int) -> float:
    """By bisection. Half an error and half a correct word are added, to keep the offset finite."""
    wanted = (errors + 0.5) / (len(log_odds) + 1)
    low, high = -100.0, 100.0
    for _ in range(40):
        middle = (low + high) / 2
        expected = np.exp(-np.logaddexp(0, -(log_odds + middle))).mean()
        low, high = (middle, high) if expected < wanted else (low, middle)
    return low
