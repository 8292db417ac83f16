"""Scorers that read the text as it was typed, as pretrained language models do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.lexicon import Lexicon

from .candidates import ContextScorer, Slots

IMPOSSIBLE = -1e3  # the score of an option that the model has no way to write
_REACH = 1500  # characters of context; no window is wider, and copying more would make long lines quadratic


class Gap(NamedTuple):
    """A place in a text, and what might stand there."""

    before: str
    options: Sequence[str]
    after: str

    @classmethod
    def in_text(cls, text: str, start: int, end: int, options: Sequence[str]) -> "Gap":
        return cls(text[max(0, start - _REACH) : start], options, text[end : end + _REACH])


class TextScorer:
    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        """For each gap, the natural log of how likely each option is, up to a constant of that gap."""
        raise NotImplementedError


def gains_over_first(scores: np.ndarray) -> np.ndarray:
    """Of the other options. If the model cannot write the first, it cannot speak against it either."""
    return np.where(np.minimum(scores[0], scores[1:]) <= IMPOSSIBLE, IMPOSSIBLE, scores[1:] - scores[0])


class SlotsAsText(ContextScorer):
    def __init__(self, scorer: TextScorer, lexicon: Lexicon) -> None:
        self.scorer, self._lexicon = scorer, lexicon

    def gains(self, slots: Slots) -> np.ndarray:
        gaps = []
        for slot, (row, position) in enumerate(zip(slots.sentence.tolist(), slots.position.tolist(), strict=True)):
            sentence = slots.sentences[row]
            typed, start, end, _ = sentence.tokens[position]
            words = self._lexicon.spell(slots.words[slots.candidates(slot)])
            options = [typed, *(self._lexicon.language.render(word, typed) for word in words)]
            gaps.append(Gap.in_text(sentence.text, start, end, options))
        return np.concatenate(list(map(gains_over_first, self.scorer.log_scores(gaps))))
