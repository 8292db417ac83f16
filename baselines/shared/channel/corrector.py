"""The noisy-channel corrector that n-gram and masked language models plug into."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.encoded import EncodedText
from spellbench.data.ragged import offsets_of, rank_in_group
from spellbench.model import Example, Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice, check_number

from ..ngram.estimation import KneserNey
from .candidates import ContextScorer, Slots
from .channels import Channel, ConfusionChannel, UniformChannel, learn_confusions
from .ngram_scoring import NgramScorer

_NEGLIGIBLE = 1e-4
_IMPOSSIBLE = -1e300  # stands in for the logarithm of 0 in a difference
_REACH = 2  # an error makes its neighbours look wrong too, so words this close compete to explain it
_BATCH = 256
_CLASSES = 4  # in the lexicon or not, times name-like or not

_Place = tuple[int, int, bool]  # a slot, its position, and whether its word is in the lexicon


class _Evidence(NamedTuple):
    slots: Slots
    log_odds: np.ndarray  # by candidate, before the error rate
    best: np.ndarray  # by slot, as are the rest
    total: np.ndarray
    word_class: np.ndarray


class ChannelCorrector(Model):
    """A finding's score is the posterior probability of its first suggestion. A subclass makes the scorer.

    `max_edits` caps the real-word edits of a sentence; "auto" takes the most that a tuning sentence needs.
    `rate_per` says whether a long sentence is likelier to hold an error; "auto" asks the tuning pairs.
    With a `shortlist`, the scorer sees only that many real-word edits of a sentence, and of each non-word.
    """

    def __init__(
        self,
        channel: str = "uniform",
        max_edits: int | str | None = "auto",
        rate_per: str = "auto",
        shortlist: int | None = None,
    ) -> None:
        if shortlist is not None:
            check_number("model.shortlist", shortlist, 1, whole=True)
        self._shortlist = shortlist
        self._rate_per = check_choice("model.rate_per", rate_per, ["word", "sentence", "auto"])
        self._channel_name = check_choice("model.channel", channel, ["uniform", "learned"])
        if max_edits not in ("auto", None):
            check_number("model.max_edits", max_edits, 1, whole=True)
        self._max_edits = max_edits

    def make_scorer(self, training: Training) -> ContextScorer:
        raise NotImplementedError

    def candidates(self, sentences: Sequence[Sentence]) -> Slots:
        return Slots.of_neighbours(sentences, self.lexicon)

    def fit(self, training: Training) -> None:
        self.lexicon = training.lexicon
        self._scorer = self.make_scorer(training)
        self._channel = self.make_channel(training)
        if self._shortlist:
            self._first_pass = NgramScorer(training.corpus.derive(KneserNey, order=3), self.lexicon)
        self._tuning_gains: dict[str, np.ndarray] = {}
        if self._rate_per == "auto":
            self._rate_per = "word" if _errors_grow_with_length(training.tuning) else "sentence"
        self._fit_error_rates(training.tuning)

    def make_channel(self, training: Training) -> Channel:
        if self._channel_name == "uniform":
            return UniformChannel(self.lexicon)
        words = len(training.corpus.derive(EncodedText).ids)
        return ConfusionChannel(learn_confusions(training.tuning, self.lexicon), self.lexicon, words, 0.5)

    def _shortlisted(self, slots: Slots, count: int) -> Slots:
        slot = slots.slot_of_candidate
        group = np.where(slots.is_known[slot], slots.sentence[slot], len(slots.sentences) + slot)
        order = np.lexsort((-self._first_pass.gains(slots) - self._channel.log_probs(slots), group))
        return slots.keeping(np.sort(order[rank_in_group(group[order]) < count]))

    def _gains(self, slots: Slots, remember: bool) -> np.ndarray:
        """The runner asks about the tuning sentences again, and a large model should not read them twice."""
        texts = [sentence.text for sentence in slots.sentences]
        if not remember and all(text in self._tuning_gains for text in texts):
            gains = np.concatenate([self._tuning_gains[text] for text in texts])
            if len(gains) == len(slots.words):  # a model's own proposals may differ with the batch
                return gains
        gains = self._scorer.gains(slots)
        if remember:
            ends = slots.offsets[np.searchsorted(slots.sentence, np.arange(1, len(texts)))]
            self._tuning_gains.update(zip(texts, np.split(gains, ends), strict=True))
        return gains

    def _evidence(self, sentences: Sequence[Sentence], remember: bool = False) -> _Evidence:
        slots = self.candidates(sentences)
        if self._shortlist and len(slots):
            slots = self._shortlisted(slots, self._shortlist)
        if not len(slots):
            return _Evidence(slots, np.empty(0), np.empty(0), np.empty(0), np.empty(0, np.int64))
        log_odds = self._gains(slots, remember) + self._channel.log_probs(slots)
        if self._rate_per == "sentence":
            lengths = np.array([len(sentence.word_positions) for sentence in sentences])
            log_odds -= np.log(lengths[slots.sentence])[slots.slot_of_candidate]
        best = slots.best(log_odds)
        level = np.maximum(best, _IMPOSSIBLE)
        total = best + np.log(
            np.add.reduceat(np.exp(log_odds - level[slots.slot_of_candidate]), slots.offsets[:-1]).clip(1)
        )
        return _Evidence(slots, log_odds, best, total, 2 * ~slots.is_known + slots.is_name)

    def _fit_error_rates(self, tuning: Sequence[Example]) -> None:
        """For each class of word, the rate at which the expected errors of the tuning pairs are the real ones."""
        totals, classes, wrong, most = [np.empty(0)], [np.empty(0, np.int64)], [np.empty(0, bool)], 1
        for start in range(0, len(tuning), _BATCH):
            batch = tuning[start : start + _BATCH]
            slots, _, _, total, word_class = self._evidence([example.sentence for example in batch], remember=True)
            places = zip(slots.sentence.tolist(), slots.position.tolist(), strict=True)
            is_wrong = np.array([batch[row].is_wrong(at) for row, at in places], dtype=bool)
            most = max(most, np.bincount(slots.sentence[is_wrong & slots.is_known]).max(initial=0))
            totals.append(total)
            classes.append(word_class)
            wrong.append(is_wrong)
        total, word_class, is_wrong = np.concatenate(totals), np.concatenate(classes), np.concatenate(wrong)
        self._log_rates = np.zeros(_CLASSES)
        for number in range(_CLASSES):
            own = word_class == number
            # A class with no tuning words takes after its lower-case twin, or else a rate typical of typing.
            default = self._log_rates[number - 1] if number % 2 else (-5.0, 0.0)[number // 2]
            self._log_rates[number] = _matching_offset(total[own], is_wrong[own].sum()) if own.any() else default
        self._edit_limit = most if self._max_edits == "auto" else self._max_edits

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        slots, log_odds, best, total, word_class = self._evidence(sentences)
        best, total = best + self._log_rates[word_class], total + self._log_rates[word_class]
        ranked = np.argsort(-best, kind="stable")[: np.count_nonzero(best > np.log(_NEGLIGIBLE))]
        plausible: list[list[_Place]] = [[] for _ in sentences]
        places = zip(ranked.tolist(), slots.position[ranked].tolist(), slots.is_known[ranked].tolist(), strict=True)
        for row, place in zip(slots.sentence[ranked].tolist(), places, strict=True):
            plausible[row].append(place)
        winners = [(row, *winner) for row, own in enumerate(plausible) for winner in self._winners(own)]
        chosen = [place[0] for _, place, _ in winners]
        sizes = offsets_of([len(rivals) for *_, rivals in winners])
        totals = np.logaddexp.reduceat(total[[slot for *_, rivals in winners for slot in rivals]], sizes[:-1])
        scores = np.exp(best[chosen] - np.logaddexp(totals, 0)).tolist()
        findings: list[list[Finding]] = [[] for _ in sentences]
        for (row, (_, at, is_known), _), score, words in zip(
            winners, scores, slots.ranked(chosen, log_odds), strict=True
        ):
            kind = "real-word" if is_known else "non-word"
            findings[row].append(Finding.at(sentences[row], at, score, self.lexicon.spell(words), kind))
        return findings

    def _winners(self, ranked: list[_Place]) -> list[tuple[_Place, list[int]]]:
        """The places to report, each with all the slots that would explain the same error, its own too."""
        winners: list[tuple[_Place, list[int]]] = []
        claimed: dict[int, list[int]] = {}
        real_words: list[list[int]] = []
        limit = self._edit_limit
        for place in ranked:
            slot, position, is_known = place
            if is_known and position in claimed:
                claimed[position].append(slot)
            elif is_known and len(real_words) == limit:
                real_words[-1].append(slot)
            else:
                rivals = [slot]
                winners.append((place, rivals))
                claimed |= dict.fromkeys(range(position - _REACH, position + _REACH + 1), rivals)
                real_words += [rivals] if is_known else []
        return winners


def _errors_grow_with_length(tuning: Sequence[Example]) -> bool:
    """Whether the errors are likelier to have fallen on words by lot than on sentences by lot."""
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
