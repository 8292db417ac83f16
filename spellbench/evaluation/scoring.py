"""Scoring one system's output against the targets."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..exceptions import InputError
from .alignment import align, join_to_cover
from .counts import Counts
from .schemes import Scheme, Span, locate, scheme_named

VERSION = 2  # raise it whenever the same output would get another score


class Verdict(NamedTuple):
    """Its spans count words of the source."""

    counts: Counts
    flagged: set[Span]
    corrected: set[Span]
    proposed: dict[Span, list[str]]


class Reference:
    """One sentence and its gold edits, ready to score any number of outputs."""

    def __init__(self, source: str, target: str, scheme: Scheme) -> None:
        self.source, self.scheme = source, scheme
        self.words = scheme.words(source)
        self._target = self.words if target == source else scheme.words(target)
        self._gold = align(self.words, self._target)
        self.answers = {change[:2]: self._target[change.other_start : change.other_end] for change in self._gold}

    def judge(self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True) -> Verdict:
        """`flags` are character spans of the source that were found wrong but left as they are."""
        words = self.words if prediction == self.source else self.scheme.words(prediction)
        changes = self._gold if words == self._target else join_to_cover(align(self.words, words), self._gold)
        proposed = {change[:2]: words[change.other_start : change.other_end] for change in changes}
        corrected = {span for span, answer in proposed.items() if self.answers.get(span) == answer}
        flagged = {*proposed, *self._word_ranges(flags)}
        detected = len(flagged & self.answers.keys())
        found_exactly = detected == len(flagged) == len(self._gold)
        counts = Counts(
            sentences=1,
            right_sentences=int(words == self._target if corrects else found_exactly),
            clean_sentences=int(not self._gold),
            false_alarms=int(bool(flagged) and not self._gold),
            gold_edits=len(self._gold),
            proposed_edits=len(changes),
            correct_edits=len(corrected),
            flagged_spans=len(flagged),
            detected_edits=detected,
            right_in_3=len(corrected),
            right_in_5=len(corrected),
        )
        return Verdict(counts, flagged, corrected, proposed)

    @cached_property
    def _spans(self) -> list[Span]:
        return self.scheme.spans(self.source)

    def place(self, words: Span) -> Span:
        """Where a range of words lies in the source."""
        return locate(self.source, self._spans, *words)

    def _word_ranges(self, flags: Sequence[Span]) -> Iterable[Span]:
        """The words that each flag touches, widened to the gold edit that holds them all, if one does."""
        for start, end in flags:
            first = bisect_right(self._spans, start, key=lambda span: span[1])
            last = bisect_left(self._spans, end, key=lambda span: span[0])
            if first < last:
                yield next(((a, b) for a, b in self.answers if a <= first and last <= b), (first, last))
            elif start == end:  # a missing word
                yield first, first


def sentence_counts(
    sources: Iterable[str], targets: Iterable[str], predictions: Iterable[str], scheme: str
) -> list[Counts]:
    rules = scheme_named(scheme)
    sides = [list(texts) for texts in (sources, targets, predictions)]
    if len({len(side) for side in sides}) > 1:
        raise InputError("{} sources, {} targets and {} predictions: each needs the others".format(*map(len, sides)))
    triples = zip(*sides, strict=True)
    return [Reference(source, target, rules).judge(text).counts for source, target, text in triples]


def score(
    sources: Iterable[str], targets: Iterable[str], predictions: Iterable[str], scheme: str = "exact"
) -> dict[str, Any]:
    """The metrics and counts of corrected sentences."""
    return Counts.total(sentence_counts(sources, targets, predictions, scheme)).metrics()
