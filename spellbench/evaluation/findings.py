"""From a model's findings to a corrected sentence and its verdict."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model import Finding
from ..text.edits import Edit, apply_edits
from .counts import Counts
from .scoring import Reference, Verdict


class Output(NamedTuple):
    text: str
    flags: list[tuple[int, int]]  # findings with no suggestion


def accepted(findings: Sequence[Finding], threshold: float) -> list[Finding]:
    """Those that reach the threshold, best first. Of two that overlap, the better one stays."""
    kept: list[Finding] = []
    spans: list[tuple[int, int]] = []
    for finding in sorted(findings, key=lambda finding: -finding.score):
        if finding.score < threshold:
            break
        span = finding.start, finding.end
        at = bisect_left(spans, span)
        if not any(
            other == span or (other[0] < span[1] and span[0] < other[1]) for other in spans[max(0, at - 1) : at + 1]
        ):
            spans.insert(at, span)
            kept.append(finding)
    return kept


def apply_findings(text: str, findings: Sequence[Finding], rank: int = 0) -> Output:
    """With the suggestion of this rank, or a finding's last."""
    edits = [Edit(start, end, words[: rank + 1][-1]) for start, end, _, words, _ in findings if words]
    flags = [(finding.start, finding.end) for finding in findings if not finding.suggestions]
    return Output(apply_edits(text, edits), flags)


def verdict_on(reference: Reference, output: Output, findings: Sequence[Finding], corrects: bool) -> Verdict:
    """Also counts the errors that a later suggestion would have mended."""
    verdict = reference.judge(*output, corrects=corrects)
    mended, within = set(verdict.corrected), {}
    for rank in range(1, 5):
        if len(mended) < len(reference.answers) and any(len(finding.suggestions) > rank for finding in findings):
            mended |= reference.judge(*apply_findings(reference.source, findings, rank)).corrected
        within[rank + 1] = len(mended)
    return verdict._replace(counts=verdict.counts._replace(right_in_3=within[3], right_in_5=within[5]))


def gains(reference: Reference, findings: Sequence[Finding]) -> Iterator[tuple[float, Counts]]:
    """Best first: each finding's score, and what accepting it adds to the counts."""
    ranked = accepted(findings, -math.inf)
    before = reference.judge(reference.source).counts
    for count, finding in enumerate(ranked, 1):
        after = reference.judge(*apply_findings(reference.source, ranked[:count])).counts
        yield finding.score, Counts(*(new - old for new, old in zip(after, before, strict=True)))
        before = after
