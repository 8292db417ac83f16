"""Cheap stages that let only the likelier candidates through to a slow scorer."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spellbench.data.ragged import rank_in_group

from .suspects import Suspects

ByCandidate = Callable[[Suspects], np.ndarray]


class Screen(NamedTuple):
    log_odds: ByCandidate
    most: int | None = None  # real-word edits of a sentence, and edits of each non-word
    least_log_odds: ByCandidate | None = None

    def passed(self, suspects: Suspects) -> Suspects:
        if not len(suspects):
            return suspects
        odds, suspect = self.log_odds(suspects), suspects.suspect_of_candidate
        kept = np.arange(len(odds))
        if self.least_log_odds:
            kept = kept[odds >= self.least_log_odds(suspects)]
        if self.most:
            group = np.where(suspects.is_known[suspect], suspects.sentence[suspect], len(suspects.sentences) + suspect)
            order = kept[np.lexsort((-odds[kept], group[kept]))]
            kept = np.sort(order[rank_in_group(group[order]) < self.most])
        return suspects.keeping(kept)
