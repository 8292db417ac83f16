"""The data of the report's section of sentences, and the counts that lead from their marks to the table's figures."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..evaluation.marks import FALSE_ALARM, HIT, MISS, WRONG_FIX
from ..evaluation.metrics import main_metric
from ..results.files import read_predictions
from ..results.overrides import row_name, swept_keys
from ..results.record import LEAK_MARK, Figures, Prediction, Record, corrects, figure
from ..results.saved import SavedCell
from .figures import header, shown

_BROWSED = 150_000  # sentences of all cells together, which keeps the page near 10 MB
_IN_CLEAN = f"{FALSE_ALARM} in a clean sentence"
# For each figure, the count above and the count below its fraction line, and what they are.
_FRACTIONS = {
    "detection.precision": ("detected_edits", "flagged_spans", "{} hits and wrong fixes of {} flags"),
    "detection.recall": ("detected_edits", "gold_edits", "{} hits and wrong fixes of {} errors"),
    "correction.precision": ("correct_edits", "proposed_edits", "{} hits of {} changes"),
    "correction.recall": ("correct_edits", "gold_edits", "{} hits of {} errors"),
    "sentence_accuracy": ("right_sentences", "sentences", "{} of {} sentences are right"),
    "false_alarm_rate": ("false_alarms", "clean_sentences", "{} of {} clean sentences have a false alarm"),
    "false_alarms_per_1000_words": ("false_flags", "clean_words", "{} false alarms in the {} words of clean sentences"),
}


def browsed(sets: Mapping[str, Sequence[Record]], saved: Mapping[str, SavedCell]) -> dict[str, Any]:
    """Each sentence is there once, however many cells marked it."""
    limit = _BROWSED // sum(map(len, sets.values()))
    texts: dict[str, int] = {}
    cells = []
    for name, of_set in sets.items():
        swept, best = swept_keys(of_set), max(of_set, key=_merit)
        for record in of_set:
            rows = read_predictions(saved[record["cell"]].path)
            marked = [
                [row["id"], texts.setdefault(row["source"], len(texts)), [list(mark.values()) for mark in row["marks"]]]
                for row in rows[:limit]
                if row["marks"]
            ]
            is_weighted = any("weight" in row for row in rows)
            counts: Figures = saved[record["cell"]].total._asdict() if is_weighted else record
            cells.append(
                {
                    "set": name,
                    "model": row_name(record, swept),
                    "isBest": record is best,
                    "covered": [min(limit, len(rows)), len(rows)],
                    "rows": marked,
                    "outcomes": _outcomes(rows),
                    "fractions": _fractions(record, counts),
                    "isWeighted": is_weighted,
                }
            )
    return {"texts": list(texts), "rtl": [at for text, at in texts.items() if _is_right_to_left(text)], "cells": cells}


def _merit(record: Record) -> tuple[bool, bool, float]:
    main_figure = figure(record, main_metric(corrects(record))) or 0
    return not record["model"].endswith(LEAK_MARK), corrects(record) and main_figure > 0, main_figure


def _outcomes(rows: Sequence[Prediction]) -> list[list[str]]:
    """For each outcome, its marks and the sentences that have any."""
    marks, sentences = Counter[str](), Counter[str]()
    for row in rows:
        outcomes = Counter(mark["outcome"] for mark in row["marks"])
        if outcomes.keys() == {FALSE_ALARM}:
            outcomes[_IN_CLEAN] = outcomes[FALSE_ALARM]
        marks.update(outcomes)
        sentences.update(outcomes.keys())
    return [
        [name, f"{marks[name]:,}", f"{sentences[name]:,}"] for name in (HIT, WRONG_FIX, MISS, FALSE_ALARM, _IN_CLEAN)
    ]


def _fractions(record: Record, counts: Figures) -> list[list[str]]:
    def amount(name: str) -> str:
        return f"{counts[name]:,.1f}".removesuffix(".0")

    return [
        [" ".join(header(path)), shown(record, path), words.format(amount(part), amount(whole))]
        for path, (part, whole, words) in _FRACTIONS.items()
        if figure(record, path) is not None
    ]


def _is_right_to_left(text: str) -> bool:
    """By most of its letters: a browser goes by the first, which may be a Latin name."""
    if text.isascii():
        return False
    directions = Counter(map(unicodedata.bidirectional, text[:300]))
    return directions["AL"] + directions["R"] > directions["L"]
