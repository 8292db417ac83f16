"""Choosing the score from which a model's findings count."""

from collections.abc import Sequence

from ..evaluation.findings import gains, gold_edits_unmended
from ..evaluation.metrics import main_metric
from ..evaluation.references import References
from ..evaluation.schemes import Scheme
from ..evaluation.threshold import Gain, best_threshold
from ..languages.language import Language
from ..model import Example, Model
from .predicting import as_written, predict


def tune_threshold(
    model: Model,
    tuning: Sequence[Example],
    scheme: Scheme,
    language: Language,
    all_targets: Sequence[Sequence[str]] | None = None,
) -> float:
    """The threshold with the best F1 on the tuning pairs: of correction, or for a detector of detection.

    `all_targets` has each pair's references, where there may be more than its target.
    """
    found = predict(model, [example.sentence for example in tuning], "tuning")
    steps: list[Gain] = []
    gold_edits = 0
    for example, targets, findings in zip(tuning, all_targets or [[e.target] for e in tuning], found, strict=True):
        references = References(example.sentence.text, targets, scheme)
        steps += gains(references, as_written(model, language, example.sentence.text, findings), bool(model.corrects))
        gold_edits += gold_edits_unmended(references)
    return best_threshold(steps, gold_edits, main_metric(model.corrects))
