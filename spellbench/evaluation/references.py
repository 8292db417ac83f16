"""Judging an output against the references of one sentence."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import count, takewhile
from operator import attrgetter, itemgetter
from typing import NamedTuple

from .alignment import Change
from .counts import Counts
from .schemes import Scheme, Span, locate

_NOTHING_YET = Counts()
_FIRST_CHARACTER, _NTH = itemgetter(slice(1)), attrgetter("nth")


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


_site = lru_cache(maxsize=1 << 12)(Site)  # three times as fast as making one


def count_words(tokens: Sequence[str]) -> int:
    """Numbers count, and punctuation does not."""
    return sum(map(str.isalnum, map(_FIRST_CHARACTER, tokens)))


def untouched_counts(sentence: str, scheme: Scheme) -> Counts:
    """Of a clean sentence that was left as it is, as most are. This is what `References` finds the long way."""
    return _counts(True, 0, 0, 0, 0, 0, count_words(scheme.suited_to([sentence]).words(sentence)))


class GoldEdits:
    """The edits that turn a sentence into one of its references."""

    def __init__(self, source: str, target: str, scheme: Scheme) -> None:
        self.source, self.target, self._scheme = source, target, scheme
        self._source_words = scheme.words(source)
        self._target_words = self._source_words if target == source else scheme.words(target)
        self._changes = [] if target == source else scheme.changes(self._source_words, self._target_words)
        self.answers = _by_site(self._changes, self._target_words, {})
        self._clean_words = 0 if self.answers else count_words(self._source_words)

    def judge(self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True) -> Verdict:
        """`flags` are character spans of the source that were found wrong but left as they are."""
        if prediction == self.target:
            words = self._target_words
        else:
            words = self._source_words if prediction == self.source else self._scheme.words(prediction)
        is_target = words == self._target_words
        if is_target:
            proposed = self.answers
        elif prediction == self.source:
            proposed = {}
        else:
            changes = self._scheme.joined(self._scheme.changes(self._source_words, words), self._changes)
            proposed = _by_site(changes, words, self.answers)
        answers = self.answers
        corrected = set(answers) if is_target else {site for site in proposed if answers.get(site) == proposed[site]}
        flagged = {*proposed, *self._flagged_sites(flags)} if flags else set(proposed)
        detected = len(flagged.intersection(answers))
        is_right = is_target if corrects else detected == len(flagged) == len(answers)
        counts = _counts(
            is_right, len(answers), len(proposed), len(corrected), len(flagged), detected, self._clean_words
        )
        return Verdict(counts, self, flagged, corrected, proposed)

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


@lru_cache(maxsize=1 << 12)  # most sentences have the same few counts
def _counts(is_right: bool, gold: int, proposed: int, correct: int, flagged: int, detected: int, words: int) -> Counts:
    return Counts(
        sentences=1,
        right_sentences=int(is_right),
        clean_sentences=int(not gold),
        false_alarms=int(bool(flagged) and not gold),
        gold_edits=gold,
        proposed_edits=proposed,
        correct_edits=correct,
        flagged_spans=flagged,
        detected_edits=detected,
        right_in_3=correct,
        right_in_5=correct,
        clean_words=words,
        false_flags=0 if gold else flagged,
    )


def _by_site(changes: Sequence[Change], words: list[str], gold: dict[Site, list[str]]) -> dict[Site, list[str]]:
    """Each change's new words. Of several insertions at one place, a right one gets the site of its gold edit."""
    found = {_site(start, end): words[first:last] for start, end, first, last in changes}
    if len(found) == len(changes) and not any(map(_NTH, gold)):  # no two share a place
        return found
    found, others = {}, []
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
        self._versions = {source, *targets}
        self._scheme = scheme.suited_to(self._versions)
        self._gold_edits: dict[Scheme, list[GoldEdits]] = {}

    def judge(
        self, prediction: str, flags: Sequence[Span] = (), corrects: bool = True, so_far: Counts = _NOTHING_YET
    ) -> Verdict:
        """Against the best reference, given the counts of the sentences before this one."""
        scheme = self._scheme if prediction in self._versions else self._scheme.suited_to([prediction])
        if (golds := self._gold_edits.get(scheme)) is None:
            golds = self._gold_edits[scheme] = [GoldEdits(self.source, target, scheme) for target in self._targets]
        if len(golds) == 1:
            return golds[0].judge(prediction, flags, corrects)
        verdicts = [gold.judge(prediction, flags, corrects) for gold in golds]
        best = max(verdicts, key=lambda verdict: _merit(verdict.counts, so_far, corrects))
        is_right = any(verdict.counts.right_sentences for verdict in verdicts)
        return best._replace(counts=best.counts._replace(right_sentences=int(is_right)))


def _merit(counts: Counts, so_far: Counts, corrects: bool) -> tuple[float, ...]:
    """ERRANT's order: the F0.5 of all sentences so far, then more hits, fewer false alarms and fewer misses."""
    f05 = Counts.total([so_far, counts]).metric("correction.f05" if corrects else "detection.f05")
    hits = counts.correct_edits if corrects else counts.detected_edits
    made = counts.proposed_edits if corrects else counts.flagged_spans
    return round(f05, 4), hits, hits - made, hits - counts.gold_edits, counts.detected_edits
