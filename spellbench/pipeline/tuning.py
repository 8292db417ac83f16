"""The tuning pairs as a model sees them, and choosing the score from which its findings count."""

from collections.abc import Sequence

from ..evaluation.counts import main_metric
from ..evaluation.findings import gains
from ..evaluation.schemes import Scheme
from ..evaluation.scoring import Reference
from ..evaluation.threshold import best_threshold
from ..languages.language import Language
from ..model import Example, Model
from .predicting import as_written, predict


def tune_threshold(model: Model, tuning: Sequence[Example], scheme: Scheme, language: Language) -> float:
    """The threshold with the best F1 on the tuning pairs: of correction, or for a detector of detection."""
    found = predict(model, [example.sentence for example in tuning], "tuning")
    steps = [
        gain
        for (sentence, target, _), findings in zip(tuning, found, strict=True)
        for gain in gains(
            Reference(sentence.text, target, scheme), as_written(model, language, sentence.text, findings)
        )
    ]
    return best_threshold(steps, sum(len(example.edits) for example in tuning), main_metric(model.corrects))
