"""The rules that turn drops in probability into the place of an error (sections 5 and 6 of the paper)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Trace(NamedTuple):
    """One item for each word and one for the end of the sentence. Probabilities are log10."""

    word_probs: Sequence[float]
    word_orders: Sequence[int]
    class_probs: Sequence[float]
    unknown: frozenset[int] = frozenset()  # words that the word model cannot judge


class Thresholds(NamedTuple):
    """A step is low under `slope` times the sentence's mean step, less a margin."""

    slope: float
    word_margin: float
    class_margin: float
    lone_margin: float  # how much lower still a single low step must be


class Located(NamedTuple):
    first: int
    last: int  # differs from `first` only for a warning
    kind: str  # semantic, grammatical or warning
    depth: float  # how far below the threshold the lowest step lies


def locate(trace: Trace, thresholds: Thresholds, order: int = 3, two_steps: str = "traces") -> list[Located]:
    probs, classes = trace.word_probs, trace.class_probs
    judged = [prob for step, prob in enumerate(probs) if step not in trace.unknown]
    mean = sum(judged) / len(judged)
    limit = thresholds.slope * mean - thresholds.word_margin
    class_limit = thresholds.slope * sum(classes) / len(classes) - thresholds.class_margin
    low = [step for step, prob in enumerate(probs) if prob < limit and step not in trace.unknown]
    last_word = len(probs) - 2

    found = []
    in_both = [step for step in low if classes[step] < class_limit]
    for kind, steps in (("semantic", [step for step in low if step not in in_both]), ("grammatical", in_both)):
        for first, last in _runs(steps, trace.word_orders, order):
            depth = limit - min(probs[step] for step in range(first, last + 1) if step not in trace.unknown)
            if last - first >= order:
                found.append(Located(first, min(last, last_word), "warning", depth))
                continue
            if first == last:
                place = _lone_step(trace, first, order, is_deep=depth >= thresholds.lone_margin, mean=mean)
            elif last - first == order - 1:
                place = first
            else:
                place = _short_run(probs, first, last, two_steps)
            if place is not None and place <= last_word:
                found.append(Located(place, place, kind, depth))
    return sorted(found)


def _runs(steps: list[int], orders: Sequence[int], order: int) -> Iterator[tuple[int, int]]:
    """A gap of one step belongs to the run if the model backed off there, as its estimate is then in doubt."""
    first = 0
    for at, step in enumerate(steps):
        following = steps[at + 1] if at + 1 < len(steps) else None
        if following == step + 1 or (following == step + 2 and orders[step + 1] < order):
            continue
        yield steps[first], step
        first = at + 1


def _short_run(probs: Sequence[float], first: int, last: int, two_steps: str) -> int:
    if first == 0 or last == len(probs) - 1:
        return first
    falls_more = probs[first - 1] - probs[first] > probs[last + 1] - probs[last]
    # The paper's text gives the steeper fall to the word before the run; its worked traces, to the first low one.
    return first if falls_more == (two_steps == "traces") else first - 1


def _lone_step(trace: Trace, step: int, order: int, is_deep: bool, mean: float) -> int | None:
    """Mostly a rare n-gram and no error, unless the model knew nothing of the word's context."""
    orders = trace.word_orders
    if orders[step] > 1 or step - 1 in trace.unknown:
        return None
    if step == len(orders) - 1:
        return step - 1
    if step == 1 and trace.word_probs[0] < mean:  # an unusual opening word, and no phrase with the next
        return 0
    return step if is_deep and orders[step + 1] < order else None
