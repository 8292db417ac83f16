"""What the corrector and the cascade ask of a pretrained language model, which reads text and not forms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.suspects import Suspects, gap_in, words_of
from spellbench.languages.language import Language
from spellbench.scorer import IMPOSSIBLE
from spellbench.text.gaps import Gap
from spellbench.text.sentences import Sentence


class RoughScores(NamedTuple):
    log_scores: np.ndarray  # of the options, roughly
    surprisal_after: float  # of the text just after the first option, where the model has that at no cost


class TextScorer:
    """A network's answers to gaps in prose. An option that it has no way to write scores `IMPOSSIBLE`."""

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        """For each gap, the natural log of how likely each option is, up to a constant of that gap."""
        raise NotImplementedError

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        """The same, cheaply enough to ask about every word. The first option is the word as typed."""
        return [RoughScores(scores, 0.0) for scores in self.log_scores(gaps)]

    def gains(self, suspects: Suspects) -> np.ndarray:
        gaps = [gap.as_prose() for gap in suspects.gaps()]
        return np.concatenate([gains_over_first(scores) for scores in self.log_scores(gaps)])


def gains_over_first(scores: np.ndarray) -> np.ndarray:
    """Of the other options. If the model cannot write the first, it cannot speak against it either."""
    return np.where(np.minimum(scores[0], scores[1:]) <= IMPOSSIBLE, IMPOSSIBLE, scores[1:] - scores[0])


def word_gaps(sentences: Sequence[Sentence], language: Language) -> tuple[list[tuple[int, int]], list[Gap]]:
    """Each word's sentence and position, and its gap in prose, with itself as the only option."""
    places = [(row, at) for row, at in words_of(sentences)[0].T.tolist()]
    gaps = []
    for row, at in places:
        typed, start, end, _ = sentences[row].tokens[at]
        gaps.append(gap_in(sentences[row].text, start, end, [typed], language).as_prose())
    return places, gaps
