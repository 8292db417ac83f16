"""Candidates under an n-gram model, rescoring only the window that each touches."""

import math
from collections.abc import Container
from pathlib import Path

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.exceptions import InputError

from ..ngram.model import UNKNOWN, NgramModel
from .candidates import ContextScorer, Suspects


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


def check_coverage(known: Container[str], lexicon: Lexicon, path: Path) -> None:
    """A model in capitals or of another language would score every candidate alike."""
    is_known = np.array([form in known for form in lexicon.forms], dtype=bool)
    if lexicon.frequencies[is_known].sum() < lexicon.frequencies.sum() / 2:
        raise InputError(f"{path}: this model lacks most of the corpus's words; ours are in lower case")
