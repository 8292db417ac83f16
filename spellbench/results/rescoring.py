"""Each sentence's counts, worked out again from a cell's saved predictions."""

from collections.abc import Sequence
from pathlib import Path

from ..evaluation.counts import Counts
from ..evaluation.findings import Output, strict_counts, verdict_on
from ..evaluation.references import References
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..model import Finding
from .files import PREDICTIONS
from .record import Prediction, references_of


def counts_of(cell: Path, rows: Sequence[Prediction], scheme_name: str, corrects: bool) -> list[Counts]:
    """As they are weighted."""
    scheme, counts, so_far = scheme_named(scheme_name), [], Counts()
    for number, row in enumerate(rows, 1):
        try:
            findings = [Finding(**finding) for finding in row["findings"]]
            output = Output(
                row["prediction"], [(found.start, found.end) for found in findings if not found.suggestions]
            )
            references = References(row["source"], references_of(row), scheme)
            own = verdict_on(references, output, findings, corrects, so_far).counts
            if "strict_findings" in row:
                strict = [Finding(**finding) for finding in row["strict_findings"]]
                own = own.with_strict(strict_counts(references, strict, so_far))
        except (TypeError, ValueError) as error:
            raise InputError(f"{cell / PREDICTIONS}:{number}: its findings cannot be read") from error
        counts.append(own.times(row.get("weight", 1)))
        so_far = Counts.total([so_far, own])
    return counts
