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
        typed = model.score_windows(windows, windows[:, model.order - 1])
        changed = model.score_windows(windows[slots.slot_of_candidate], self._ids[slots.words])
        return (changed - typed[slots.slot_of_candidate]) * math.log(10)
