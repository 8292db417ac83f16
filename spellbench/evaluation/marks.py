"""Hits, misses and false alarms as spans of the source, and the results by kind, frequency and length."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..data.pairs import RECENT
from ..text.edits import Edit
from .counts import Counts
from .references import Verdict

HIT, WRONG_FIX, MISS, FALSE_ALARM = "hit", "wrong fix", "miss", "false alarm"
_FREQUENCIES = {0: "0", 1: "1-9", 10: "10-99", 100: "100-999", 1000: "1000+"}
_LENGTHS = {0: "1-10", 11: "11-20", 21: "21-40", 41: "41+"}


class Mark(NamedTuple):
    start: int
    end: int
    outcome: str
    kind: str
    frequency: int  # in the training text, of the rarest typed word
    right: str | None  # None for a false alarm
    proposed: str | None  # None where nothing was suggested


def marks_of(verdict: Verdict, edits: Sequence[Edit], frequency: Callable[[str], int], corrects: bool) -> list[Mark]:
    """`edits` name the kinds of error, where the set has them. Otherwise the shape of the edit does."""
    gold, marks = verdict.gold, []
    for site in sorted(verdict.flagged | gold.answers.keys()):
        start, end = gold.span_of(site)
        right, proposed = gold.answers.get(site), verdict.proposed.get(site)
        count = frequency(gold.source[start:end])
        if right is None:
            outcome, named = FALSE_ALARM, ""
        else:
            is_mended = site in verdict.corrected or not corrects
            outcome = MISS if site not in verdict.flagged else HIT if is_mended else WRONG_FIX
            named = next((edit.type for edit in edits if edit.start <= end and start <= edit.end), "")
        kind = named or _shape(site.end - site.start, proposed if right is None else right, count)
        texts = (None if side is None else " ".join(side) for side in (right, proposed))
        marks.append(Mark(start, end, outcome, kind, count, *texts))
    return marks


def _shape(typed: int, meant: Sequence[str] | None, frequency: int) -> str:
    if meant is None or typed == len(meant):
        return "realword" if frequency else "nonword"
    if not typed or not meant:
        return "extra" if typed else "missing"
    return "split" if typed > len(meant) else "merge"


def breakdowns(
    marks: Sequence[Sequence[Mark]], counts: Sequence[Counts], lengths: Sequence[int], corrects: bool
) -> dict[str, dict[str, Any]]:
    """Each argument goes by sentence. A false alarm is of no kind of error, so kinds have only recall."""
    by_kind, by_frequency, by_length = defaultdict(list), defaultdict(list), defaultdict(list)
    for sentence_marks, sentence_counts, length in zip(marks, counts, lengths, strict=True):
        for mark in sentence_marks:
            counted = _counted(mark).times(sentence_counts.sentences)
            by_frequency[_bin(_FREQUENCIES, mark.frequency)].append(counted)
            if mark.outcome != FALSE_ALARM:
                by_kind[mark.kind].append(counted)
        by_length[_bin(_LENGTHS, length)].append(sentence_counts)

    return {
        "kind": {kind: _figures(by_kind[kind], corrects, ["recall"]) for kind in sorted(by_kind)},
        "frequency": {n: _figures(by_frequency[n], corrects) for n in _FREQUENCIES.values() if n in by_frequency},
        "length": {name: _figures(by_length[name], corrects) for name in _LENGTHS.values() if name in by_length},
    }


def by_date(counts: Sequence[Counts], dates: Sequence[str], corrects: bool) -> dict[str, Any]:
    """By when the text was written. Only sentences with errors have a date, so there is only recall."""
    periods = defaultdict(list)
    for sentence_counts, date in zip(counts, dates, strict=True):
        if sentence_counts.gold_edits:
            periods[f"{'from' if date >= RECENT else 'before'} {RECENT}" if date else "unknown"].append(sentence_counts)
    return {name: _figures(periods[name], corrects, ["recall"]) for name in sorted(periods)}


def _figures(
    counts: Sequence[Counts], corrects: bool, parts: Sequence[str] = ("precision", "recall", "f1")
) -> dict[str, Any]:
    total = Counts.total(counts)
    detection, correction = ({p: total.metric(f"{task}.{p}") for p in parts} for task in ("detection", "correction"))
    return {
        "gold_edits": round(total.gold_edits),
        "detection": detection,
        "correction": correction if corrects else None,
    }


def _bin(bins: dict[int, str], value: int) -> str:
    return list(bins.values())[bisect_right(list(bins), value) - 1]


def _counted(mark: Mark) -> Counts:
    return Counts(
        gold_edits=int(mark.outcome != FALSE_ALARM),
        proposed_edits=int(mark.proposed is not None),
        correct_edits=int(mark.outcome == HIT),
        flagged_spans=int(mark.outcome != MISS),
        detected_edits=int(mark.outcome in (HIT, WRONG_FIX)),
    )
