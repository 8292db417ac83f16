"""What one-pass learns from: sentences with fresh errors from the generator, and at the end people's own."""

from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random

import numpy as np

from spellbench.data.corpus import Corpus, Document
from spellbench.exceptions import InputError
from spellbench.generation.generator import BATCH, Batch, ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Example, Training

from ..settings import FineTuning

_MOST_HELD_OUT, _HELD_OUT_SHARE = 300, 0.1
_NATURAL_IN_LAST_STAGE = 0.5  # of its sentences


class FreshErrors:
    """It never sees the tuning pairs, so the weights that are fitted on those suit text that is new to the network."""

    def __init__(self, training: Training, settings: FineTuning) -> None:
        corpus, self._settings, self._language = training.corpus, settings, training.language
        texts = list(corpus.texts())
        if len(texts) < 2:
            raise InputError(f"{corpus.name}: one-pass needs a corpus of at least two sentences to train on")
        held_out = max(1, min(_MOST_HELD_OUT, int(_HELD_OUT_SHARE * len(texts))))
        self._texts = texts[:-held_out]
        self.validation = Corpus("validation", [Document("", texts[-held_out:])], corpus.language)
        self._pooled = list(chain(*training.pooled))
        wrong, clean = ([pair for pair in self._pooled if bool(pair.edits) == kind] for kind in (True, False))
        self._natural = wrong + Random(training.seed).sample(clean, min(len(wrong), len(clean)))
        self._generator = ErrorGenerator(ErrorSettings(**settings.errors), corpus, training.get_analyser, training.seed)

    def spoiled(self, texts: Sequence[str], number: int) -> list[Example]:
        pairs, _ = self._generator.corrupt(Batch("train", number, [(text, "") for text in texts]))
        return [Example(self._language.sentence(pair.source), pair.target, list(pair.edits)) for pair in pairs]

    def rounds(self, rng: np.random.Generator, is_last_stage: bool) -> Iterator[list[Example]]:
        """Without end. Each source is gone through in a random order, and then again."""
        size = min(BATCH, len(self._texts))
        natural = round(size * _NATURAL_IN_LAST_STAGE) if self._natural and is_last_stage else 0
        pooled = round((size - natural) * self._settings.pool_share) if self._pooled else 0
        of_corpus, of_pool, of_natural = (_endless(len(s), rng) for s in (self._texts, self._pooled, self._natural))
        while True:
            texts = [self._texts[next(of_corpus)] for _ in range(size - natural - pooled)]
            texts += [self._pooled[next(of_pool)].target for _ in range(pooled)]
            examples = self.spoiled(texts, 1 + int(rng.integers(1 << 31)))
            yield examples + [self._natural[next(of_natural)] for _ in range(natural)]


def _endless(size: int, rng: np.random.Generator) -> Iterator[int]:
    while True:
        yield from rng.permutation(size).tolist()
