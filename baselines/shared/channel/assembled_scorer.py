"""The base class of the scorers that come with spellbench. They work from arrays, and answer gaps through that."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.model import Training
from spellbench.scorer import Scorer
from spellbench.settings import Configured, Settings
from spellbench.text.gaps import Gap

from ..parts import Parts
from .prefilters import ByCandidate
from .regression import Expert


class ScorerSettings(Settings):
    group = "scorer"


class RoughPass(NamedTuple):
    """A network's quick reading, of which the corrector makes a second prefilter."""

    name: str  # of its weights in a saved model
    scorer: ContextScorer
    experts: dict[str, Expert]
    least_log_odds: float | ByCandidate  # of the candidates that pass it
    least_before: float  # of those that reach it, unless the corrector's `least_log_odds` is set


class AssembledScorer(Configured, Scorer):
    """In a corrector it shares that one's parts, such as the trigram model. Used alone, it keeps its own."""

    settings: ScorerSettings
    sentences_at_once = 256
    is_slow = False  # if so, a run says early how long it will take
    gain_weight = 0.6  # where the fitted channel starts from: no language model's odds are to be taken at their word
    rough_pass: RoughPass | None = None

    @classmethod
    def with_settings(cls, settings: Settings) -> Self:
        """For a preset, whose settings are the corrector's and the scorer's in one."""
        assert isinstance(settings, ScorerSettings)
        scorer = cls.__new__(cls)
        scorer.settings = settings
        scorer.set_up()
        return scorer

    def build(self, parts: Parts) -> ContextScorer:
        """What computes the gains, from parts that are learned or read from a saved folder."""
        raise NotImplementedError

    def biases(self) -> dict[str, Expert]:
        """What the fitted channel weighs beside the scores, to make up for a known bias of them."""
        return {}

    def quicker_setting(self) -> str | None:
        return None

    def why_unavailable(self) -> str | None:
        return None

    def assemble(self, parts: Parts) -> None:
        self._parts = parts
        self._built = self.build(parts)

    def fit(self, training: Training) -> None:
        self.assemble(Parts(training))

    def save(self, folder: Path) -> None:
        self._parts.save(folder)

    def load(self, folder: Path, training: Training) -> None:
        self.assemble(Parts(training, folder))

    def gains(self, suspects: Suspects) -> np.ndarray:
        return self._built.gains(suspects)

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        """An option that is not one token of its sentence cannot be scored."""
        lexicon, sentence_of = self._parts.lexicon, cache(self._parts.language.sentence)
        scores = [np.full(len(gap.options), -np.inf) for gap in gaps]
        sentences, places, candidates = [], [], []
        answers: list[tuple[np.ndarray, int, int]] = []  # the scores to fill, from which index, and with which sign

        def ask(gap: Gap, typed: str, words: Sequence[int]) -> bool:
            sentence = sentence_of(gap.before + typed + gap.after)
            span = len(gap.before), len(gap.before) + len(typed)
            position = next((at for at in range(len(sentence.forms)) if sentence.span(at) == span), None)
            if position is not None:
                places.append((len(sentences), position))
                sentences.append(sentence)
                candidates.append(np.array(words))
            return position is not None

        for gap, of_gap in zip(gaps, scores, strict=True):
            words = [lexicon.index.get(lexicon.language.normalise(option), -1) for option in gap.options[1:]]
            if words and -1 not in words and ask(gap, gap.options[0], words):
                of_gap[0] = 0
                answers.append((of_gap, 1, 1))
                continue
            # A word outside the lexicon has no id, so each option is put into the text and held against the word 0.
            for number, option in enumerate(gap.options):
                if ask(gap, option, [0]):
                    answers.append((of_gap, number, -1))
        if answers:
            suspects = Suspects.of_candidates(sentences, lexicon, places, candidates)
            gains = np.split(self._built.gains(suspects), suspects.offsets[1:-1])
            for (of_gap, start, sign), found in zip(answers, gains, strict=True):
                of_gap[start : start + len(found)] = sign * found
        return scores
