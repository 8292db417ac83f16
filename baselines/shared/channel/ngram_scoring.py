"""Candidates under an n-gram model, rescoring only the window that each touches."""

import math
from collections.abc import Container

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.exceptions import InputError

from ..ngram.model import UNKNOWN, NgramModel


class NgramScorer(ContextScorer):
    def __init__(self, model: NgramModel, lexicon: Lexicon) -> None:
        self._model = model
        self._ids = lexicon.ids_in(model.index, UNKNOWN)

    def gains(self, suspects: Suspects) -> np.ndarray:
        model = self._model
        windows = model.windows(
            [sentence.forms for sentence in suspects.sentences], suspects.sentence, suspects.position
        )
        centres = np.concatenate([windows[:, model.order - 1], self._ids[suspects.words]])
        scores = model.score_windows(
            windows, centres, np.concatenate([np.arange(len(suspects)), suspects.suspect_of_candidate])
        )
        return (scores[len(suspects) :] - scores[suspects.suspect_of_candidate]) * math.log(10)


class FrequencyScorer(ContextScorer):
    """It reads no context."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._index = lexicon.index
        self._log_frequencies = np.log(np.append(lexicon.frequencies, lexicon.frequencies.min(initial=1.0)))

    def gains(self, suspects: Suspects) -> np.ndarray:
        typed = np.array([self._index.get(form, -1) for form in suspects.typed], dtype=np.int64)
        return self._log_frequencies[suspects.words] - self._log_frequencies[typed[suspects.suspect_of_candidate]]


def check_coverage(known: Container[str], lexicon: Lexicon, path: str) -> None:
    """A model in capitals or of another language would score every candidate alike."""
    is_known = np.array([form in known for form in lexicon.forms], dtype=bool)
    if lexicon.frequencies[is_known].sum() < lexicon.frequencies.sum() / 2:
        raise InputError(f"{path}: this model lacks most of the corpus's words; ours are in lower case")
