"""The base class of the scorers that come with spellbench. They work from arrays, and answer gaps through that."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.model import Training
from spellbench.scorer import Scorer
from spellbench.settings import Configured, Settings
from spellbench.text.gaps import Gap

from ..parts import Parts
from .gap_scores import scores_from_gains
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
        return scores_from_gains(self._built, gaps, self._parts.lexicon)
