"""What the scorers with a pretrained language model share. Torch is imported when one is fitted."""

from collections.abc import Sequence

import numpy as np

from spellbench.scorer import IMPOSSIBLE
from spellbench.settings import with_default
from spellbench.text.gaps import Gap

from ..neural.loading.copies import CheckpointSettings
from ..neural.settings import AUTO, SLOW_BATCH, Dtype
from ..shared.channel.assembled_scorer import AssembledScorer, ScorerSettings
from ..shared.channel.text_scoring import TextScorer


class PretrainedScorerSettings(ScorerSettings, CheckpointSettings):
    dtype: Dtype = with_default(CheckpointSettings, "dtype", AUTO)


class PretrainedScorer(AssembledScorer):
    settings: PretrainedScorerSettings
    _built: TextScorer
    sentences_at_once = SLOW_BATCH
    is_slow = True
    reads_corpus = False

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        answers = self._built.log_scores([gap.as_prose() for gap in gaps])
        return [np.where(scores > IMPOSSIBLE, scores, -np.inf) for scores in answers]

    def why_unavailable(self) -> str | None:
        from ..neural.loading.hub import why_unavailable

        return why_unavailable(self.settings)
