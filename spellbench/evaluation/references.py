"""Judging an output against the references of one sentence."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, takewhile
from typing import NamedTuple

from .alignment import Change
from .counts import Counts
from .schemes import Scheme, Span, locate

_NOTHING_YET = Counts()


class Site(NamedTuple):
    """Where an edit is, in words of the source. Only insertions can share a place, and `nth` tells them apart."""

    start: int
    end: int
    nth: int = 0


class Verdict(NamedTuple):
    counts: Counts
    gold: "GoldEdits"  # of the reference that the output was counted against
    flagged: set[Site]
    corrected: set[Site]
    proposed: dict[Site, list[str]]


def count_words(tokens: Sequence[str]) -> int:
    """Numbers count, and punctuation does not."""
    return sum(token[:1].isalnum() for token in tokens)


class GoldEdits:
    """The edits that turn a sentence into one of its references."""

    def __init__(self, source: str, target: str, scheme: Scheme) -> None:
        self.source, self.target, self._scheme = source, target, scheme
        self._source_words = scheme.words(source)
        self._target_words = self._source_words if target == source else scheme.words(target)
        self._changes = scheme.changes(self._source_words, self._target_words)
        self.answers = _by_site(self._changes, self._target_words, {})

    def judge(self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True) -> Verdict:
        """`flags` are character spans of the source that were found wrong but left as they are."""
        words = self._source_words if prediction == self.source else self._scheme.words(prediction)
        is_target = words == self._target_words
        if is_target:
            proposed = self.answers
        else:
            changes = self._scheme.joined(self._scheme.changes(self._source_words, words), self._changes)
            proposed = _by_site(changes, words, self.answers)
        corrected = {site for site, answer in proposed.items() if self.answers.get(site) == answer}
        flagged = {*proposed, *self._flagged_sites(flags)}
        detected = len(flagged & self.answers.keys())
        found_exactly = detected == len(flagged) == len(self.answers)
        counts = Counts(
            sentences=1,
            right_sentences=int(is_target if corrects else found_exactly),
            clean_sentences=int(not self.answers),
            false_alarms=int(bool(flagged) and not self.answers),
            gold_edits=len(self.answers),
            proposed_edits=len(proposed),
            correct_edits=len(corrected),
            flagged_spans=len(flagged),
            detected_edits=detected,
            right_in_3=len(corrected),
            right_in_5=len(corrected),
            clean_words=0 if self.answers else self._word_count,
            false_flags=0 if self.answers else len(flagged),
        )
        return Verdict(counts, self, flagged, corrected, proposed)

    @cached_property
    def _word_count(self) -> int:
        return count_words(self._source_words)

    @cached_property
    def _spans(self) -> list[Span]:
        return self._scheme.spans(self.source)

    def span_of(self, site: Site) -> Span:
        """In characters of the source."""
        return locate(self.source, self._spans, site.start, site.end)

    def _flagged_sites(self, flags: Sequence[Span]) -> Iterator[Site]:
        """The words that each flag touches, widened to the gold edit that holds them all, if one does."""
        for start, end in flags:
            first = bisect_right(self._spans, start, key=lambda span: span[1])
            last = bisect_left(self._spans, end, key=lambda span: span[0])
            if first < last:
                holding = (site for site in self.answers if site.start <= first and last <= site.end)
                yield next(holding, Site(first, last))
            elif start == end:  # a missing word
                yield Site(first, first)


def _by_site(changes: Sequence[Change], words: list[str], gold: dict[Site, list[str]]) -> dict[Site, list[str]]:
    """Each change's new words. Of several insertions at one place, a right one gets the site of its gold edit."""
    found: dict[Site, list[str]] = {}
    others = []
    for start, end, first, last in changes:
        new_words = words[first:last]
        gold_sites = takewhile(gold.__contains__, _sites_at(start, end))
        if right := [site for site in gold_sites if site not in found and gold[site] == new_words]:
            found[right[0]] = new_words
        else:
            others.append((start, end, new_words))
    for start, end, new_words in others:
        found[next(site for site in _sites_at(start, end) if site not in found)] = new_words
    return found


def _sites_at(start: int, end: int) -> Iterator[Site]:
    return (Site(start, end, nth) for nth in count())


class References:
    """One sentence and all its right versions, ready to judge any number of outputs."""

    def __init__(self, source: str, targets: Sequence[str], scheme: Scheme) -> None:
        self.source, self._targets = source, targets
        self._scheme = scheme.suited_to([source, *targets])
        self._gold_edits: dict[Scheme, list[GoldEdits]] = {}

    def judge(
        self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True, so_far: Counts = _NOTHING_YET
    ) -> Verdict:
        """Against the best reference, given the counts of the sentences before this one."""
        scheme = self._scheme if prediction == self.source else self._scheme.suited_to([prediction])
        if scheme not in self._gold_edits:
            self._gold_edits[scheme] = [GoldEdits(self.source, target, scheme) for target in self._targets]
        verdicts = [gold.judge(prediction, flags, corrects) for gold in self._gold_edits[scheme]]
        if len(verdicts) == 1:
            return verdicts[0]
        best = max(verdicts, key=lambda verdict: _merit(verdict.counts, so_far, corrects))
        is_right = any(verdict.counts.right_sentences for verdict in verdicts)
        return best._replace(counts=best.counts._replace(right_sentences=int(is_right)))


def _merit(counts: Counts, so_far: Counts, corrects: bool) -> tuple[float, ...]:
    """ERRANT's order: the F0.5 of all sentences so far, then more hits, fewer false alarms and fewer misses."""
    f05 = Counts.total([so_far, counts]).metric("correction.f05" if corrects else "detection.f05")
    hits = counts.correct_edits if corrects else counts.detected_edits
    made = counts.proposed_edits if corrects else counts.flagged_spans
    return round(f05, 4), hits, hits - made, hits - counts.gold_edits, counts.detected_edits
