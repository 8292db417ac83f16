"""Typos in a Korean stem. A corpus has few of a stem's forms, so a lexicon of whole words cannot find them."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..data.lexicon import Lexicon, WordList
from ..extras import import_extra
from ..model import Finding, Training
from ..text.sentences import Sentence
from .joins import before_particles

KIND = "stem"
_SHORTEST_STEM = 2  # syllables: one alone is a letter away from too many others
_MOST_TRIED = 8
_CONTEXT = 2  # tokens on each side
_EVEN_GAIN, _GAIN_UNIT = 10.0, 3.0  # in log probability: at which a typo is as likely as a rare word, and its scale
_MOST_SUGGESTIONS = 3


class KoreanStems:
    """Known stems one jamo away are put before the same particles, and Kiwi's language model compares them."""

    def __init__(self, training: Training) -> None:
        self._training, self._language = training, training.language

    def findings(self, sentence: Sentence) -> Iterator[tuple[int, Finding]]:
        """Each with its position."""
        for at in sentence.word_positions:
            form = sentence.forms[at]
            if form in self._training.lexicon or not self._language.is_in_script(form):
                continue
            if not (candidates := self._candidates(form)):
                continue
            before, after = sentence.forms[max(0, at - _CONTEXT) : at], sentence.forms[at + 1 : at + 1 + _CONTEXT]
            typed, *others = (self._kiwi.analyze(" ".join([*before, w, *after]))[0][1] for w in [form, *candidates])
            ranked = sorted(zip((other - typed for other in others), candidates, strict=True), reverse=True)
            if (gain := ranked[0][0]) >= _EVEN_GAIN:
                suggestions = [word for other, word in ranked[:_MOST_SUGGESTIONS] if other > 0]
                score = 1 / (1 + math.exp((_EVEN_GAIN - gain) / _GAIN_UNIT))
                yield at, Finding.at(sentence, at, score, suggestions, KIND)

    def _candidates(self, form: str) -> list[str]:
        stems, known = [stem for stem in [*before_particles(form), form] if len(stem) >= _SHORTEST_STEM], self._stems
        if any(stem in known for stem in stems):
            return []
        found = {
            known.forms[word] + form[len(stem) :]: known.frequencies[word]
            for stem, words in zip(stems, known.neighbours(stems), strict=True)
            for word in words.tolist()
        }
        return sorted(found, key=lambda word: -found[word])[:_MOST_TRIED]

    @cached_property
    def _stems(self) -> Lexicon:
        """Those of the corpus, and wordfreq's list, which has stems and particles apart."""
        import wordfreq

        text, shares = self._training.vocabulary, Counter[str]()
        for form, share in zip(text.forms, (text.counts / max(1, text.counts.sum())).tolist(), strict=True):
            shares.update(dict.fromkeys([*before_particles(form), form], share))
        shares.update(wordfreq.get_frequency_dict("ko"))
        forms = [form for form in shares if form.isalpha() and len(form) >= _SHORTEST_STEM]
        return Lexicon(WordList(forms, forms, np.array([shares[form] for form in forms])), self._language)

    @cached_property
    def _kiwi(self) -> Any:
        return import_extra("kiwipiepy", "ko").Kiwi(num_workers=1)
