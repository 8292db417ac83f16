"""Each sentence's counts, worked out again from a cell's saved predictions."""

from collections.abc import Sequence
from pathlib import Path

from ..evaluation.counts import Counts
from ..evaluation.findings import Output, verdict_on
from ..evaluation.references import References
from ..evaluation.schemes import scheme_named
from ..exceptions import InputError
from ..model import Finding
from .files import PREDICTIONS
from .record import Prediction, references_of


def counts_of(cell: Path, rows: Sequence[Prediction], scheme_name: str, corrects: bool) -> list[Counts]:
    scheme, counts, so_far = scheme_named(scheme_name), [], Counts()
    for number, row in enumerate(rows, 1):
        try:
            findings = [Finding(**finding) for finding in row["findings"]]
            output = Output(row["prediction"], [found[:2] for found in findings if not found.suggestions])
            references = References(row["source"], references_of(row), scheme)
            counts.append(verdict_on(references, output, findings, corrects, so_far).counts)
        except (TypeError, ValueError) as error:
            raise InputError(f"{cell / PREDICTIONS}:{number}: its findings cannot be read") from error
        so_far = Counts.total([so_far, counts[-1]])
    return counts
