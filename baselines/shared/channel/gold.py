"""The suspects of tuning pairs as something to learn from."""

from collections.abc import Sequence

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.ragged import run_starts
from spellbench.data.suspects import Suspects
from spellbench.model import Example

from ..listwise import HypothesisLists


def gold_of(suspects: Suspects, examples: Sequence[Example], lexicon: Lexicon) -> tuple[np.ndarray, np.ndarray]:
    """Whether each suspect is wrong, and whether each candidate is the word that was meant."""
    is_wrong, meant = np.zeros(len(suspects), bool), np.full(len(suspects), -1)
    for suspect, (row, at) in enumerate(zip(suspects.sentence.tolist(), suspects.position.tolist(), strict=True)):
        if not examples[row].edits:
            continue
        start, end = examples[row].sentence.span(at)
        for edit in examples[row].edits:
            if edit.start <= start and end <= edit.end:
                is_wrong[suspect] = True
                if (edit.start, edit.end) == (start, end):
                    meant[suspect] = lexicon.index.get(lexicon.language.normalise(edit.replacement), -1)
    return is_wrong, suspects.words == meant[suspects.suspect_of_candidate]


def lists_with_typed_word(suspect: np.ndarray, features: np.ndarray, is_meant: np.ndarray) -> HypothesisLists:
    """From rows for candidates. Each list opens with the word as typed, whose features are 0."""
    starts = run_starts(suspect)
    return HypothesisLists(
        np.insert(suspect, starts, suspect[starts]),
        np.insert(features, starts, 0, axis=0),
        np.insert(is_meant, starts, ~np.maximum.reduceat(is_meant, starts)).astype(float),
    )
