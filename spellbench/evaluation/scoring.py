"""Scoring one system's output against the targets."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import Any

from .alignment import align, join_to_cover
from .counts import Counts
from .schemes import Scheme, Span, scheme_named

VERSION = 1  # raise it whenever the same output would get another score


class Reference:
    """One sentence and its gold edits, ready to score any number of outputs."""

    def __init__(self, source: str, target: str, scheme: Scheme) -> None:
        self.source, self.scheme = source, scheme
        self._words = scheme.words(source)
        self._target = self._words if target == source else scheme.words(target)
        self._gold = align(self._words, self._target)
        self._answers = {change[:2]: self._target[change.other_start : change.other_end] for change in self._gold}

    def score(self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True) -> Counts:
        """`flags` are character spans of the source that were found wrong but left as they are."""
        words = self._words if prediction == self.source else self.scheme.words(prediction)
        changes = self._gold if words == self._target else join_to_cover(align(self._words, words), self._gold)
        correct = sum(self._answers.get(c[:2]) == words[c.other_start : c.other_end] for c in changes)
        flagged = {change[:2] for change in changes}
        if flags:
            flagged |= set(self._word_ranges(flags))
        detected = len(flagged & self._answers.keys())
        found_exactly = detected == len(flagged) == len(self._gold)
        return Counts(
            sentences=1,
            right_sentences=int(words == self._target if corrects else found_exactly),
            clean_sentences=int(not self._gold),
            false_alarms=int(bool(flagged) and not self._gold),
            gold_edits=len(self._gold),
            proposed_edits=len(changes),
            correct_edits=correct,
            flagged_spans=len(flagged),
            detected_edits=detected,
        )

    def _word_ranges(self, flags: Sequence[Span]) -> Iterable[Span]:
        """The words that each flag touches, widened to the gold edit that holds them all, if one does."""
        spans = self.scheme.spans(self.source)
        for start, end in flags:
            first = bisect_right(spans, start, key=lambda span: span[1])
            last = bisect_left(spans, end, key=lambda span: span[0])
            if first < last:
                yield next(((a, b) for a, b in self._answers if a <= first and last <= b), (first, last))
            elif start == end:  # a missing word
                yield first, first


def score(
    sources: Iterable[str], targets: Iterable[str], predictions: Iterable[str], scheme: str = "exact"
) -> dict[str, Any]:
    """The metrics and counts of corrected sentences, as `spellbench score --json` prints them."""
    rules = scheme_named(scheme)
    triples = zip(sources, targets, predictions, strict=True)
    return Counts.total(Reference(source, target, rules).score(text) for source, target, text in triples).metrics()
