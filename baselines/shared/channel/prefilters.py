"""Cheap stages that let only the likelier candidates through to a slow scorer."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spellbench.data.ragged import rank_in_group
from spellbench.data.suspects import Suspects

ByCandidate = Callable[[Suspects], np.ndarray]


class Prefilter(NamedTuple):
    log_odds: ByCandidate
    least_log_odds: float | ByCandidate | None
    shortlist: int | None  # the most real-word edits of a sentence, and the most edits of each non-word

    def passed(self, suspects: Suspects) -> Suspects:
        if not len(suspects):
            return suspects
        odds, least = self.log_odds(suspects), self.least_log_odds
        kept = np.arange(len(odds))
        if least is not None:
            kept = kept[odds >= (least(suspects) if callable(least) else least)]
        if self.shortlist:
            # The real words of a sentence share one shortlist, and each non-word has its own.
            suspect = suspects.suspect_of_candidate
            group = np.where(suspects.is_known[suspect], suspects.sentence[suspect], len(suspects.sentences) + suspect)
            order = kept[np.lexsort((-odds[kept], group[kept]))]
            kept = np.sort(order[rank_in_group(group[order]) < self.shortlist])
        return suspects.keeping(kept)
