"""Real-word errors after many natural ones, of which the commonest are known one by one."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from random import Random

from ..text.sentences import Sentence
from .natural import Natural

_TRUST = 1.0  # the errors of a pair that count as much as the rate which its likeness predicts
_LEAST_ERRORS = 2  # of a pair that likeness does not explain


class Mined(Natural):
    """`Natural`'s rate for a pair is the prior, and the pair's own errors move it (a gamma-Poisson model).

    So "that" for "than" is as common as people make it, and a contraction can go wrong too.
    """

    changes_contractions = True

    def prepare(self) -> None:
        super().prepare()
        self._typed_as: dict[str, dict[str, int]] = defaultdict(dict)
        for (wrong, right), count in self.errors.items():
            self._typed_as[right][wrong] = count
        self._rates_by_word = cache(self._posterior_rates)

    def _posterior_rates(self, right: str) -> dict[str, float]:
        seen, typed_as = self.seen[right], self._typed_as.get(right, {})
        rates = {wrong: count / seen for wrong, count in typed_as.items() if count >= _LEAST_ERRORS and seen}
        rates = {wrong: rate for wrong, rate in rates.items() if self._is_word(wrong)}
        for wrong, prior in zip(self.confusable(right), self.rates(right), strict=True):
            rates[wrong] = prior * (_TRUST + typed_as.get(wrong, 0)) / (_TRUST + prior * seen)
        return rates

    def _is_word(self, form: str) -> bool:
        """The generator's lexicon has no contractions, so one counts if its stem does."""
        return form.partition("'")[0] in self.resources.lexicon

    def places(self, sentence: Sentence, rng: Random) -> Iterator[int]:
        rates = {at: sum(self._rates_by_word(sentence.forms[at]).values()) for at in sentence.checked_positions}
        return iter(sorted((at for at in rates if rates[at]), key=lambda at: rng.expovariate(rates[at])))

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        rates = self._rates_by_word(sentence.forms[position])
        return self.resources.lexicon.spelling_of(rng.choices(list(rates), list(rates.values()))[0]) if rates else None
