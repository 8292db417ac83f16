"""Limits on the pairs of a wrong and a right word, so that remembering pairs does not solve a set."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from ..analysis.analyser import simple_lemma
from ..languages.language import Language
from ..model import Example
from .settings import ErrorSettings

_TUNING_SHARE = 1 / 3  # of all pairs, where those of the two splits are kept apart


class PairLimits:
    """Of one split, which is the test split or the tuning split."""

    def __init__(self, settings: ErrorSettings, language: Language, seed: int, is_test: bool) -> None:
        self._most, self._keeps_apart = settings.max_per_pair, settings.pairs_apart
        self._normalise, self._seed, self._is_test = language.normalise, seed, is_test
        self._family = _families(language)
        self._counts: Counter[tuple[str, str]] = Counter()

    def allows(self, wrong: str, right: str) -> bool:
        pair = self._normalise(wrong), self._normalise(right)
        if self._most is not None and self._counts[pair] >= self._most:
            return False
        return not self._keeps_apart or self._belongs_to_test(pair) == self._is_test

    def add(self, wrong: str, right: str, times: int = 1) -> None:
        if self._most is not None:
            self._counts[self._normalise(wrong), self._normalise(right)] += times

    def _belongs_to_test(self, pair: tuple[str, str]) -> bool:
        return zlib.crc32(f"{self._seed} {self._family(pair)}".encode()) >= _TUNING_SHARE * 2**32


def _families(language: Language) -> Callable[[Iterable[str]], str]:
    """Gives a pair of forms the name that it shares with its reverse and its other inflections."""
    lemma = cache(lambda form: form and simple_lemma(form, language))  # an edit may add or drop a word
    return lambda pair: " ".join(sorted(map(lemma, pair)))


def shares_no_error(examples: Sequence[Example], held_out: Sequence[Example], language: Language) -> list[bool]:
    """For each example, whether `pairs_apart` would let it be in another split than those held out."""
    family = _families(language)

    def errors_of(example: Example) -> set[str]:
        pairs = ((example.sentence.text[edit.start : edit.end], edit.replacement) for edit in example.edits)
        return {family(map(language.normalise, pair)) for pair in pairs}

    taken = {error for example in held_out for error in errors_of(example)}
    return [taken.isdisjoint(errors_of(example)) for example in examples]
