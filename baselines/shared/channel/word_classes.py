"""What an analyser makes of a typed word and of its candidates, each taken alone."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from spellbench.analysis.analyser import Analyser


class Classes(NamedTuple):
    """Ids, with an item for each word."""

    lemma: np.ndarray
    pos: np.ndarray
    tag: np.ndarray
    is_content: np.ndarray

    def take(self, words: np.ndarray) -> "Classes":
        return Classes(*(column[words] for column in self))


class WordClasses:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._rows: dict[str, tuple[int, int, int, int]] = {}
        self._ids: dict[str, int] = defaultdict(count().__next__)

    def of(self, forms: Sequence[str]) -> Classes:
        new = [form for form in dict.fromkeys(forms) if form not in self._rows]
        analysed = self._analyser.analyse([self._analyser.language.sentence(form) for form in new])
        for form, analyses in zip(new, analysed, strict=True):
            lemma, pos, tag, is_content = analyses[0] if analyses else (form, "X", "X", False)
            self._rows[form] = self._ids[lemma], self._ids[pos], self._ids[tag], is_content
        return Classes(*np.array([self._rows[form] for form in forms], dtype=np.int64).reshape(-1, 4).T)

    def id_of(self, name: str) -> int:
        """Of a part of speech or a tag."""
        return self._ids[name]
