"""Choosing the score from which a model's findings count."""

from collections.abc import Sequence
from typing import NamedTuple

from ..data.pairs import Pair
from ..evaluation.counts import Counts
from ..evaluation.findings import gains
from ..evaluation.metrics import main_metric
from ..evaluation.references import References
from ..evaluation.schemes import Scheme
from ..evaluation.threshold import Gain, best_threshold, one_false_alarm_threshold
from ..languages.language import Language
from ..model import Example, Model
from .predicting import as_written, predict

# With fewer, a threshold for one false alarm in 1,000 words would rest on less than five of them.
_FEWEST_CLEAN_WORDS = 5000


class Thresholds(NamedTuple):
    best_f1: float  # of correction, or for a detector of detection
    one_false_alarm: float | None  # in 1,000 clean words


def tuned_thresholds(
    model: Model, tuning: Sequence[Example], scheme: Scheme, language: Language, pairs: Sequence[Pair] | None = None
) -> Thresholds:
    """`pairs` are those that the examples were made of, if they may have weights or several references."""
    pairs = pairs or [Pair("", "", example.sentence.text, example.target) for example in tuning]
    found = predict(model, [example.sentence for example in tuning], "tuning")
    steps: list[Gain] = []
    unmended = []
    for pair, findings in zip(pairs, found, strict=True):
        references = References(pair.source, pair.references, scheme)
        steps += gains(
            references, as_written(model, language, pair.source, findings), bool(model.corrects), pair.weight
        )
        unmended.append(references.judge(pair.source).counts.times(pair.weight))
    start = Counts.total(unmended)
    strict = one_false_alarm_threshold(steps, start) if has_enough_clean_text(pairs, scheme) else None
    return Thresholds(best_threshold(steps, start.gold_edits, main_metric(model.corrects)), strict)


def has_enough_clean_text(pairs: Sequence[Pair], scheme: Scheme) -> bool:
    unmended = (References(pair.source, pair.references, scheme).judge(pair.source).counts for pair in pairs)
    return Counts.total(unmended).clean_words >= _FEWEST_CLEAN_WORDS
