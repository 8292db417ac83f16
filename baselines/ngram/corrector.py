"""`trigram`: the noisy channel of Mays, Damerau and Mercer."""

import math

import numpy as np

from spellbench.data.lexicon import Lexicon
from spellbench.model import Training
from spellbench.problems import check_number, existing_path

from ..correction.candidates import ContextScorer, Slots
from ..correction.corrector import ChannelCorrector
from .arpa import read_arpa
from .estimation import KneserNey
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


class NgramCorrector(ChannelCorrector):
    def __init__(
        self,
        order: int = 3,
        arpa: str | None = None,
        channel: str = "uniform",
        max_edits: int | str | None = 1,
        rate_per: str = "auto",
    ) -> None:
        super().__init__(channel, max_edits, rate_per)
        check_number("model.order", order, 1, whole=True)
        self._order = order
        self._arpa = None if arpa is None else existing_path(arpa)

    def make_scorer(self, training: Training) -> ContextScorer:
        model = read_arpa(self._arpa) if self._arpa else training.corpus.derive(KneserNey, order=self._order)
        return NgramScorer(model, training.lexicon)
