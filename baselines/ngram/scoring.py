"""Candidates under an n-gram model, rescoring only the window that each touches."""

import math

import numpy as np

from spellbench.data.lexicon import Lexicon

from ..correction.candidates import ContextScorer, Slots
from .model import UNKNOWN, NgramModel


class NgramScorer(ContextScorer):
    def __init__(self, model: NgramModel, lexicon: Lexicon) -> None:
        self._model = model
        self._ids = lexicon.ids_in(model.index, UNKNOWN)

    def gains(self, slots: Slots) -> np.ndarray:
        model = self._model
        windows = model.windows([sentence.forms for sentence in slots.sentences], slots.sentence, slots.position)
        centres = np.concatenate([windows[:, model.order - 1], self._ids[slots.words]])
        scores = model.score_windows(windows, centres, np.concatenate([np.arange(len(slots)), slots.slot_of_candidate]))
        return (scores[len(slots) :] - scores[slots.slot_of_candidate]) * math.log(10)
