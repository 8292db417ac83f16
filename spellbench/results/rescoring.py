"""Each sentence's counts, worked out again from a cell's saved predictions."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from ..evaluation.counts import Counts
from ..evaluation.findings import Output, strict_counts, verdict_on
from ..evaluation.references import References
from ..evaluation.schemes import scheme_named
from ..evaluation.signature import Signature, pairs_fingerprint
from ..exceptions import InputError
from ..model import Finding
from ..storage.parts import Part
from .files import PREDICTIONS, read_predictions
from .record import Prediction, references_of


@dataclass
class Rescored(Part):
    """A run's report keeps these in the cache, so that repeating a sweep scores nothing again."""

    targets: list[str]
    counts: Sequence[Sequence[int]]  # the fields of `Counts`, for each sentence

    @classmethod
    def build(cls, cell: Path, signature: Signature, corrects: bool) -> Self:
        rows = read_predictions(cell)  # not kept, as those of a whole sweep may not fit in memory
        if signature.test != fingerprint_of(rows):
            raise InputError(f"{cell / PREDICTIONS}: these are not the test sentences that its signature names")
        targets = [sys.intern(row["target"]) for row in rows]
        return cls(targets, _counts_of(cell, rows, signature.scheme, corrects))


def fingerprint_of(rows: Sequence[Prediction]) -> str:
    return pairs_fingerprint((row["source"], references_of(row), row.get("weight", 1)) for row in rows)


def _counts_of(cell: Path, rows: Sequence[Prediction], scheme_name: str, corrects: bool) -> list[Counts]:
    """As they are weighted."""
    counts, so_far = [], Counts()
    needs_totals = any("other_targets" in row for row in rows)  # they choose among several references
    for number, row in enumerate(rows, 1):
        is_untouched = row["prediction"] == row["source"] and not (row["findings"] or row.get("strict_findings"))
        try:
            if is_untouched and not needs_totals:
                own = _of_untouched(row["source"], row["target"], "strict_findings" in row, scheme_name, corrects)
            else:
                own = _of_row(row, scheme_name, corrects, so_far)
        except (TypeError, ValueError) as error:
            raise InputError(f"{cell / PREDICTIONS}:{number}: its findings cannot be read") from error
        counts.append(own.times(row.get("weight", 1)))
        if needs_totals:
            so_far = Counts.total([so_far, own])
    return counts


@lru_cache(maxsize=1 << 16)
def _of_untouched(source: str, target: str, has_strict: bool, scheme_name: str, corrects: bool) -> Counts:
    """Most sentences are left as they are by most systems of a run, so each is scored once."""
    row = {"source": source, "target": target, "prediction": source, "findings": []}
    return _of_row(row | {"strict_findings": []} if has_strict else row, scheme_name, corrects, Counts())


def _of_row(row: Mapping[str, Any], scheme_name: str, corrects: bool, so_far: Counts) -> Counts:
    findings = [Finding(**finding) for finding in row["findings"]]
    output = Output(row["prediction"], [(found.start, found.end) for found in findings if not found.suggestions])
    references = References(row["source"], references_of(row), scheme_named(scheme_name))
    counts = verdict_on(references, output, findings, corrects, so_far).counts
    if "strict_findings" not in row:
        return counts
    strict = [Finding(**finding) for finding in row["strict_findings"]]
    return counts.with_strict(strict_counts(references, strict, so_far))
