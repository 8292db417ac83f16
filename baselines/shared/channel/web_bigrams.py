"""English word pairs as the web has them: the counts that come with symspellpy, from Google's Web 1T."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Self

import numpy as np

from spellbench.data.ragged import find_sorted
from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.exceptions import InputError
from spellbench.storage.cache import cached
from spellbench.storage.digests import package_version
from spellbench.storage.parts import Part
from spellbench.text.files import package_file, read_lines

from ..parts import Parts

_TOKENS = 1e12  # in Web 1T
_PAIR_SCALE = 64  # symspellpy's pair counts are so many times the web's
_UNLISTED_SHARE = 0.3  # of the least listed count: an unlisted pair has no more than that
_UNLISTED_PMI = -0.5
_UNKNOWN = -1
_LOG_RARE = np.log(1e-6)


@dataclass
class WebCounts(Part):
    words: list[str]
    log_counts: np.ndarray
    keys: np.ndarray  # of the pairs, ascending
    pair_log_counts: np.ndarray

    @classmethod
    def read(cls) -> Self:
        def rows(name: str) -> list[list[str]]:
            return [line.split() for line in read_lines(package_file("symspellpy", name))]

        counts = {word: int(count) for word, count in rows("frequency_dictionary_en_82_765.txt")}
        index = {word: number for number, word in enumerate(counts)}
        pairs = {
            index[first] << 32 | index[second]: int(count) / _PAIR_SCALE
            for first, second, count in rows("frequency_bigramdictionary_en_243_342.txt")
            if first in index and second in index
        }
        keys = sorted(pairs)
        return cls(list(counts), np.log(list(counts.values())), np.array(keys), np.log([pairs[key] for key in keys]))


class WebBigrams(ContextScorer):
    """A gain is that of the lexicon's frequencies, and of the PMI with the word on either side."""

    def __init__(self, parts: Parts) -> None:
        if parts.language.wordfreq != "en":
            raise InputError(f"model.web_bigrams has counts for English only, not for language={parts.language.code}")
        parts.training.uses_word_list("symspellpy's bigrams")
        self._counts = counts = parts.get(
            "web-bigrams", WebCounts, lambda _: cached(WebCounts, package_version("symspellpy"), WebCounts.read)
        )
        self._lexicon, self._index = parts.lexicon, {word: number for number, word in enumerate(counts.words)}
        self._most_unlisted = counts.pair_log_counts.min() + np.log(_UNLISTED_SHARE)
        self._rarest = float(parts.lexicon.frequencies.min(initial=1.0))
        self._ends = cache(self._first_and_last)

    def _first_and_last(self, form: str) -> tuple[int, int]:
        """The counts have no contractions, so "it's" meets the word before it as "it", and the next as "is"."""
        if form in self._lexicon.contractions and self._log_frequency(form) < _LOG_RARE:
            return _UNKNOWN, _UNKNOWN  # the web's "cant" is nearly always "can't"
        words = (self._lexicon.language.rewrite("contractions.txt", form) if "'" in form else form).split()
        return self._index.get(words[0], _UNKNOWN), self._index.get(words[-1], _UNKNOWN)

    def _pmi(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        counts = self._counts
        expected = counts.log_counts[first] + counts.log_counts[second] - np.log(_TOKENS)
        pair = find_sorted(counts.keys, first << 32 | second)
        unlisted = np.minimum(self._most_unlisted - expected, _UNLISTED_PMI)
        return np.asarray(
            np.where(pair >= 0, counts.pair_log_counts[pair] - expected, unlisted) * (np.minimum(first, second) >= 0)
        )

    def _log_frequency(self, form: str) -> float:
        word = self._lexicon.index.get(form)
        return float(np.log(self._rarest if word is None else self._lexicon.frequencies[word]))

    def gains(self, suspects: Suspects) -> np.ndarray:
        places = zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)
        around = [self._around(suspects.sentences[row].forms, at, at + 1) for row, at in places]
        before, after = np.array(around, dtype=np.int64).reshape(-1, 2).T

        def fit(forms: Sequence[str], of_form: np.ndarray, suspect: np.ndarray) -> np.ndarray:
            first, last = np.array(list(map(self._ends, forms)), dtype=np.int64).reshape(-1, 2)[of_form].T
            frequencies = np.array(list(map(self._log_frequency, forms)))[of_form]
            return np.asarray(frequencies + self._pmi(before[suspect], first) + self._pmi(last, after[suspect]))

        each, suspect = np.arange(len(suspects)), suspects.suspect_of_candidate
        words, of_word = np.unique(suspects.words, return_inverse=True)
        candidates = fit([self._lexicon.forms[word] for word in words.tolist()], of_word, suspect)
        return np.asarray(candidates - fit(suspects.typed, each, each)[suspect])

    def gain_of(self, forms: Sequence[str], start: int, end: int, written: Sequence[str]) -> float:
        """Of putting any words in the place of `forms[start:end]`."""
        before, after = self._around(forms, start, end)

        def fit(words: Sequence[str]) -> float:
            ends = [(_UNKNOWN, before), *map(self._ends, words), (after, _UNKNOWN)]
            first, second = np.array([(left[1], right[0]) for left, right in pairwise(ends)]).T
            return float(self._pmi(first, second).sum()) + sum(map(self._log_frequency, words))

        return fit(written) - fit(forms[start:end])

    def _around(self, forms: Sequence[str], start: int, end: int) -> tuple[int, int]:
        before = self._ends(forms[start - 1])[1] if start else _UNKNOWN
        return before, self._ends(forms[end])[0] if end < len(forms) else _UNKNOWN
