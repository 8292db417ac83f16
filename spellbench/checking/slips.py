"""Whether an English non-word is a slip that its suggestion mends, or a term that no dictionary has.

In edited text most non-words are terms. A model sees one sentence and assumes many errors, so its score cannot tell.
"""

import json
import math
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from ..model import Finding, Model, Training
from .slip_features import FEATURES, Doubt
from .usage import Usage
from .word_sources import WordSources

WEIGHTS = Path(__file__).with_suffix(".json")  # written by benchmarks/slip_weights.py
LEAST_SCORE = 0.05  # of the findings that the weights were fitted on
_CLEAR = 0.9  # the score of a finding that shows how careful the writer is
_PRIOR_SLIPS, _PRIOR_TOKENS = 0.5, 300  # a long text with no other slip was edited, while a short one shows little


class Slips:
    """A logistic regression, fitted on whole documents."""

    def __init__(self, training: Training) -> None:
        self._sources = WordSources(training)

    @staticmethod
    def suits(model: Model, training: Training) -> bool:
        """A model has a `sure_threshold` if its scores are probabilities."""
        has_words = training.language.wordfreq == "en" and training.lexicon_sources.wordfreq
        return has_words and model.sure_threshold is not None

    def revised(self, texts: Sequence[str], found: Sequence[list[Finding]], usage: Usage) -> list[list[Finding]]:
        """The findings of each sentence of a text. Those on non-words get the probability that they are right."""
        doubts = {
            (row, finding): doubt
            for row, findings in enumerate(found)
            for finding in findings
            if finding.suggestions and finding.score >= LEAST_SCORE
            if (doubt := Doubt(texts[row], finding, usage, self._sources)).is_on_non_word
        }
        clear, tokens = {doubt.typed for doubt in doubts.values() if doubt.score >= _CLEAR}, usage.in_prose.total()
        scores = {}
        for place, doubt in doubts.items():
            rate = (len(clear) - (doubt.typed in clear) + _PRIOR_SLIPS) / (tokens + _PRIOR_TOKENS)
            features = {name: float(feature(doubt)) for name, feature in FEATURES.items()}
            scores[place] = self.probability(doubt, features | {"rate-of-slips": math.log(1000 * rate)})
            if features["function-word-split"] and not features["outside-prose"]:  # "isa": too rare to be learned
                scores[place] = max(scores[place], doubt.score)
        return [[f._replace(score=scores.get((row, f), f.score)) for f in listed] for row, listed in enumerate(found)]

    def probability(self, doubt: Doubt, features: dict[str, float]) -> float:
        return 1 / (1 + math.exp(-sum(self._weights[name] * value for name, value in features.items())))

    @cached_property
    def _weights(self) -> dict[str, float]:
        return dict(json.loads(WEIGHTS.read_bytes()))
