"""A network's scores are written down as they come, so that a cell that was killed goes on where it stopped."""

from collections.abc import Sequence

import numpy as np

from spellbench.storage.journal import journalled
from spellbench.text.gaps import Gap

from ...shared.channel.text_scoring import RoughScores, TextScorer


class JournalledScorer(TextScorer):
    """`network` names what the cell's settings leave open: the weights, and what runs them."""

    def __init__(self, scorer: TextScorer, network: list[str]) -> None:
        self._scorer, self._identity = scorer, [type(scorer).__name__, *network]

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        def work() -> list[list[float]]:
            return [scores.tolist() for scores in self._scorer.log_scores(gaps)]

        return list(map(np.array, journalled([self._identity, "scores", gaps], work)))

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        def work() -> list[tuple[list[float], float]]:
            return [(scores.tolist(), float(after)) for scores, after in self._scorer.rough_scores(gaps)]

        return [
            RoughScores(np.array(scores), after) for scores, after in journalled([self._identity, "rough", gaps], work)
        ]
