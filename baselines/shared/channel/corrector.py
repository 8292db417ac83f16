"""The noisy-channel corrector that n-gram and masked language models plug into."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from spellbench.data.encoded import EncodedText
from spellbench.data.ragged import offsets_of
from spellbench.model import Candidates, Example, Finding, Model, Training
from spellbench.progress import in_batches
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_flag, check_number

from ..ngram.estimation import KneserNey
from .candidates import ContextScorer, Suspects
from .channels import Channel, ConfusionChannel, UniformChannel, learn_confusions
from .class_features import ClassFeatures
from .first_pass import FITTING, Expert, FirstPass
from .ngram_scoring import NgramScorer
from .remembering import RememberingScorer
from .screens import Screen
from .wide_candidates import WideCandidates
from .word_pairs import PairFacts

_NEGLIGIBLE = 1e-4
_IMPOSSIBLE = -1e300  # stands in for the logarithm of 0 in a difference
_REACH = 2  # an error makes its neighbours look wrong too, so words this close compete to explain it
_BATCH = 256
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


class ChannelCorrector(Model):
    """A finding's score is the posterior probability of its first suggestion. A subclass makes the scorer.

    `candidates` are the `near` words, one edit away, or the `wide` ones. With the `fitted` channel, the weight of the
    scorer and the effect of a sentence's length are learned with the channel's features. With `word_classes` it also
    learns which classes of word are typed for each other.
    `max_edits` caps the real-word edits of a sentence; "auto" takes the most that a tuning sentence needs.
    `rate_per` says whether a long sentence is likelier to hold an error; "auto" asks the tuning pairs.
    With a `shortlist`, the scorer sees only that many real-word edits of a sentence, and of each non-word.
    """

    sure_threshold = 0.9
    gain_weight = 0.6  # where the fitted channel starts from: no language model's odds are to be taken at their word

    def __init__(
        self,
        channel: str = "uniform",
        max_edits: int | str | None = "auto",
        rate_per: str = "auto",
        shortlist: int | None = None,
        candidates: str = "near",
        word_classes: bool = False,
    ) -> None:
        check_flag("model.word_classes", word_classes)
        self._word_classes = word_classes
        self._is_wide = check_choice("model.candidates", candidates, ["near", "wide"]) == "wide"
        check_number("model.shortlist", shortlist, 1, whole=True, optional=True)
        self._shortlist = shortlist
        self._rate_per = check_choice("model.rate_per", rate_per, ["word", "sentence", "auto"])
        self._channel_name = check_choice("model.channel", channel, ["uniform", "learned", "fitted"])
        if max_edits not in ("auto", None):
            check_number("model.max_edits", max_edits, 1, whole=True)
        self._max_edits = max_edits

    def make_scorer(self, training: Training) -> ContextScorer:
        raise NotImplementedError

    def candidates(self, sentences: Sequence[Sentence]) -> Suspects:
        return self._wide.suspects(sentences) if self._wide else Suspects.of_neighbours(sentences, self.lexicon)

    def fit(self, training: Training) -> None:
        self.lexicon = training.lexicon
        is_fitted = self._channel_name == "fitted"
        self._facts = PairFacts(training) if is_fitted or self._is_wide else None
        self._wide = WideCandidates(self._facts) if self._facts and self._is_wide else None
        self._classes = ClassFeatures(training.analyser, self.lexicon) if self._word_classes and is_fitted else None
        self._first_pass: FirstPass | None = None
        self._last_pass: FirstPass | None = None
        if not is_fitted:
            self.channel = self.make_channel(training)
        self._scorer = self.make_scorer(training)
        self._remembering = RememberingScorer(self._scorer, {example.sentence.text for example in training.tuning})
        self.screens: list[Screen] = []
        self.fit_screens(training)
        self.announce_time(training)
        if is_fitted:
            experts = {"scorer": Expert(self._remembering, self.gain_weight, self.gain_weight)}
            # After a first pass the pool has taught the channel what it can, and the scorer is slow.
            self._last_pass = self.fitted_pass(training, experts | self.further_experts(), with_pool=not self.screens)
            self.channel = self._last_pass.channel
        is_per_word = (
            _errors_grow_with_length(training.tuning) if self._rate_per == "auto" else self._rate_per == "word"
        )
        self.rate_per = "word" if is_per_word else "sentence"
        self._fit_error_rates(training.tuning)

    def fit_screens(self, training: Training) -> None:
        """Adds to `screens`, which decide in turn what the scorer sees."""
        if not self._shortlist:
            return
        ngrams = self.ngram_scorer(training)
        if self._channel_name == "fitted":
            self._first_pass = self.fitted_pass(training, {"n-gram": Expert(ngrams, 0.6, 0.45)}, with_pool=True)
            self.screens.append(Screen(self._first_pass.log_odds, self._shortlist))
        else:
            self.screens.append(Screen(lambda s: ngrams.gains(s) + self.channel.log_probs(s), self._shortlist))

    def ngram_scorer(self, training: Training) -> ContextScorer:
        return NgramScorer(training.corpus.derive(KneserNey, order=3), self.lexicon)

    def fitted_pass(
        self, training: Training, experts: dict[str, Expert], activity: str = FITTING, with_pool: bool = False
    ) -> FirstPass:
        """The channel and the weights of these experts, on the candidates that pass the screens so far."""
        self._facts = self._facts or PairFacts(training)
        fitted = FirstPass(
            self._facts, self._suspects, experts, self._first_pass, activity, self.batch_size, self._classes
        )
        fitted.fit([training.tuning, *(training.pooled if with_pool else ())])
        return fitted

    def further_experts(self) -> dict[str, Expert]:
        """What the fitted channel weighs beside the scorer, to make up for a bias of it."""
        return {}

    def announce_time(self, training: Training) -> None:
        """Called before the scorer's first use. A slow one says here how long it will take."""

    def make_channel(self, training: Training) -> Channel:
        if self._channel_name == "uniform":
            return UniformChannel(self.lexicon)
        words = len(training.corpus.derive(EncodedText).ids)
        pairs = list(chain(training.tuning, *training.pooled))
        return ConfusionChannel(learn_confusions(pairs, self.lexicon), self.lexicon, words, 0.5)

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
        if self._last_pass is not None:
            return self._last_pass.log_odds(suspects)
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

    def _fit_error_rates(self, tuning: Sequence[Example]) -> None:
        """For each class of word, the rate at which the expected errors of the tuning pairs are the real ones."""
        totals, classes, wrong, most = [np.empty(0)], [np.empty(0, np.int64)], [np.empty(0, bool)], 1
        for batch in in_batches(tuning, min(_BATCH, self.batch_size or _BATCH), "fitting the error rates"):
            suspects, _, _, total, word_class = self._evidence([example.sentence for example in batch])
            places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
            is_wrong = np.array([batch[row].is_wrong(at) for row, at in places], dtype=bool)
            most = max(most, np.bincount(suspects.sentence[is_wrong & suspects.is_known]).max(initial=0))
            totals.append(total)
            classes.append(word_class)
            wrong.append(is_wrong)
        total, word_class, is_wrong = np.concatenate(totals), np.concatenate(classes), np.concatenate(wrong)
        self._log_rates = np.zeros(_CLASSES)
        for number in range(_CLASSES):
            in_class = word_class == number
            # A class with no tuning words takes after its lower-case twin, or else a rate typical of typing.
            default = self._log_rates[number - 1] if number % 2 else (-5.0, 0.0)[number // 2]
            self._log_rates[number] = (
                _matching_offset(total[in_class], is_wrong[in_class].sum()) if in_class.any() else default
            )
            # Half an error is too many for the few words that a screen by odds leaves of a class, such as the names.
            if any(screen.least_log_odds for screen in self.screens) and not is_wrong[in_class].any():
                self._log_rates[number] = min(0.0, self._log_rates[number])
        self._edit_limit = most if self._max_edits == "auto" else self._max_edits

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
