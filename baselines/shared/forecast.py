"""Telling the user early how long a slow model will take."""

import logging
import time
from collections.abc import Callable, Sequence

from spellbench.model import Training
from spellbench.progress import duration
from spellbench.text.sentences import Sentence

log = logging.getLogger(__name__)
_ENOUGH = {"max_tuning": 200, "max_test": 400}  # sentences for a first look
_TRIAL_SECONDS, _TRIAL_SENTENCES = 3.0, 30
_WORTH_SAYING = 60.0  # seconds


def forecast(
    work: Callable[[Sequence[Sentence]], object], training: Training, passes: int, quicker: str | None = None
) -> None:
    """Times `work` on a few tuning sentences, which the cell goes through `passes` times, and its test sentences once.

    What `work` returns is thrown away, so no result depends on the clock. `quicker` is a setting that saves time.
    """
    sentences = [example.sentence for example in training.tuning]
    sample = sentences[:: max(1, len(sentences) // _TRIAL_SENTENCES)][:_TRIAL_SENTENCES]
    if not sample:
        return
    work([min(sample, key=lambda sentence: len(sentence.text))])  # the first call also builds indexes
    started, done = time.perf_counter(), 0
    while done < len(sample) and time.perf_counter() - started < _TRIAL_SECONDS:
        work(sample[done : 2 * done + 1])
        done = min(len(sample), 2 * done + 1)
    # By their length, as so few sentences may be unusually long or short.
    seconds_a_letter = (time.perf_counter() - started) / max(1, sum(len(sentence.text) for sentence in sample[:done]))
    seconds_each = seconds_a_letter * sum(len(sentence.text) for sentence in sentences) / len(sentences)
    count = passes * len(sentences) + training.test_size
    if count * seconds_each >= _WORTH_SAYING:
        where, total = ", ".join(training.devices) or "cpu", duration(count * seconds_each)
        message = "this model needs %.2g s for a sentence on %s, so its %s sentences take about %s%s"
        log.info(message, seconds_each, where, f"{count:,}", total, _advice(training, quicker))


def _advice(training: Training, quicker: str | None) -> str:
    """It names only limits that would cut the set down."""
    sizes = {"max_tuning": len(training.tuning), "max_test": training.test_size}
    limits = " ".join(f"split.{key}={most}" for key, most in _ENOUGH.items() if sizes[key] > most)
    ways = [way for way in (quicker, limits) if way]
    return f"; it is quicker with {', or with '.join(ways)}" if ways else ""
