"""From the odds of every candidate to findings: the error rates, and which places of a sentence are reported."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np

from spellbench.data.ragged import offsets_of
from spellbench.data.suspects import Suspects
from spellbench.model import Example, Finding
from spellbench.progress import in_batches
from spellbench.text.sentences import Sentence

_NEGLIGIBLE = 1e-4
_LOG_OF_ZERO = -1e300  # finite, so that it can be subtracted
_REACH = 2  # an error makes its neighbours look wrong too, so words this close compete to explain it
USUAL_LOG_RATES = (-5.0, 0.0)  # of errors in real words and in non-words, as people type


class Evidence(NamedTuple):
    """Log odds against the word as typed, before the error rate is added."""

    suspects: Suspects
    log_odds: np.ndarray  # by candidate
    best: np.ndarray  # by suspect, that of its best candidate
    total: np.ndarray  # by suspect, that of all its candidates together

    @classmethod
    def of(cls, suspects: Suspects, log_odds_of: Callable[[Suspects], np.ndarray]) -> Self:
        if not len(suspects):
            return cls(suspects, np.empty(0), np.empty(0), np.empty(0))
        log_odds = log_odds_of(suspects)
        best = suspects.best(log_odds)
        shares_of_best = np.exp(log_odds - np.maximum(best, _LOG_OF_ZERO)[suspects.suspect_of_candidate])
        total = best + np.log(np.add.reduceat(shares_of_best, suspects.offsets[:-1]).clip(1))
        return cls(suspects, log_odds, best, total)

    @property
    def rate_class(self) -> np.ndarray:
        """By suspect: 0 for a real word and 2 for a non-word, and one more if it looks like a name."""
        return np.asarray(2 * ~self.suspects.is_known + self.suspects.is_name)


class ErrorRates(NamedTuple):
    log_rates: list[float]  # by `Evidence.rate_class`
    most_edits: int  # of real words, in any tuning sentence


def fitted_rates(
    tuning: Sequence[Example], evidence_of: Callable[[list[Sentence]], Evidence], batch_size: int, is_prefiltered: bool
) -> ErrorRates:
    """For each class of word, the rate at which the expected errors of the tuning pairs are the real ones."""
    totals, classes, wrong, most_edits = [np.empty(0)], [np.empty(0, np.int64)], [np.empty(0, bool)], 1
    for batch in in_batches(tuning, batch_size, "fitting the error rates"):
        evidence = evidence_of([example.sentence for example in batch])
        suspects = evidence.suspects
        places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
        is_wrong = np.array([batch[row].is_wrong(at) for row, at in places], dtype=bool)
        most_edits = max(most_edits, np.bincount(suspects.sentence[is_wrong & suspects.is_known]).max(initial=0))
        totals.append(evidence.total)
        classes.append(evidence.rate_class)
        wrong.append(is_wrong)
    total, rate_class, is_wrong = np.concatenate(totals), np.concatenate(classes), np.concatenate(wrong)

    def log_rate(number: int, default: float) -> float:
        in_class = rate_class == number
        errors = int(is_wrong[in_class].sum())
        found = _matching_offset(total[in_class], errors) if in_class.any() else default
        # A prefilter leaves so few names that the half error of `_matching_offset` would make them all suspect.
        return min(0.0, found) if is_prefiltered and not errors else found

    log_rates = []
    for number, usual in zip((0, 2), USUAL_LOG_RATES, strict=True):
        plain = log_rate(number, usual)
        log_rates += [plain, log_rate(number + 1, plain)]
    return ErrorRates(log_rates, int(most_edits))


def _matching_offset(log_odds: np.ndarray, errors: int) -> float:
    """By bisection. Half an error and half a correct word are added, to keep the offset finite."""
    wanted = (errors + 0.5) / (len(log_odds) + 1)
    low, high = -100.0, 100.0
    for _ in range(40):
        middle = (low + high) / 2
        expected = np.exp(-np.logaddexp(0, -(log_odds + middle))).mean()
        low, high = (middle, high) if expected < wanted else (low, middle)
    return low


def errors_grow_with_length(tuning: Sequence[Example]) -> bool:
    """Whether the errors are likelier to have fallen on random words than on random sentences."""
    lengths = np.array([max(1, len(example.sentence.word_positions)) for example in tuning])
    errors = np.array([len(example.edits) for example in tuning])
    return not len(tuning) or bool(errors @ np.log(lengths / lengths.mean()) >= 0)


class _Place(NamedTuple):
    suspect: int
    sentence: int
    position: int
    is_known: bool  # whether its word is in the lexicon


class _Winner(NamedTuple):
    place: _Place
    rivals: list[int]  # the suspects that would explain the same error, itself included


def findings_of(evidence: Evidence, log_rates: np.ndarray, max_edits: int | None) -> list[list[Finding]]:
    """By sentence. A finding's score is the posterior probability of its first suggestion."""
    suspects, rates = evidence.suspects, log_rates[evidence.rate_class]
    best, total = evidence.best + rates, evidence.total + rates
    winners = [winner for places in _plausible_places(suspects, best) for winner in _winners(places, max_edits)]
    chosen = [winner.place.suspect for winner in winners]
    # A winner's posterior is against no error, its other candidates, and all that explains the same error.
    rivals = [suspect for winner in winners for suspect in winner.rivals]
    totals = np.logaddexp.reduceat(total[rivals], offsets_of([len(winner.rivals) for winner in winners])[:-1])
    posteriors = np.exp(best[chosen] - np.logaddexp(totals, 0)).tolist()

    findings: list[list[Finding]] = [[] for _ in suspects.sentences]
    suggested = suspects.ranked(chosen, evidence.log_odds)
    for (place, _), posterior, words in zip(winners, posteriors, suggested, strict=True):
        sentence, kind = suspects.sentences[place.sentence], "real-word" if place.is_known else "non-word"
        finding = Finding.at(sentence, place.position, posterior, suspects.lexicon.spell(words), kind)
        findings[place.sentence].append(finding)
    return findings


def _plausible_places(suspects: Suspects, log_odds: np.ndarray) -> list[list[_Place]]:
    """For each sentence, its suspects whose odds are not negligible, the likeliest first."""
    ranked = np.argsort(-log_odds, kind="stable")[: np.count_nonzero(log_odds > np.log(_NEGLIGIBLE))]
    columns = (ranked, suspects.sentence[ranked], suspects.position[ranked], suspects.is_known[ranked])
    by_sentence: list[list[_Place]] = [[] for _ in suspects.sentences]
    for place in map(_Place, *(column.tolist() for column in columns)):
        by_sentence[place.sentence].append(place)
    return by_sentence


def _winners(ranked: list[_Place], max_edits: int | None) -> list[_Winner]:
    """The places of one sentence to report."""
    winners: list[_Winner] = []
    real_words: list[_Winner] = []
    claimed: dict[int, _Winner] = {}  # by position
    for place in ranked:
        if place.is_known and place.position in claimed:
            claimed[place.position].rivals.append(place.suspect)
        elif place.is_known and len(real_words) == max_edits:
            real_words[-1].rivals.append(place.suspect)
        else:
            winner = _Winner(place, [place.suspect])
            winners.append(winner)
            claimed |= dict.fromkeys(range(place.position - _REACH, place.position + _REACH + 1), winner)
            if place.is_known:
                real_words.append(winner)
    return winners
