"""`rare-lemma`: the second baseline of Ben Othmane Zribi and Ben Ahmed."""

from collections.abc import Sequence

import numpy as np

from spellbench.analysis.analyser import Analysis
from spellbench.settings import Count, setting

from .shared.topics.contexts import Context
from .shared.topics.detector import ContextDetector, DetectorSettings


class RareLemmaSettings(DetectorSettings):
    below: Count = setting(10, "a lemma is rare if the training text has it less often than this")


class RareLemma(ContextDetector):
    """The least frequent lemma of a sentence, if it is rare."""

    settings: RareLemmaSettings

    def set_up(self) -> None:
        self.threshold = 1.0 - self.settings.below

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        return -self._text.frequencies(context.lemmas)
