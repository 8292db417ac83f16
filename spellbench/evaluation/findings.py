"""From a model's findings to a corrected sentence and its verdict."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model import Finding
from ..text.edits import Edit, apply_edits
from .counts import Counts
from .references import References, Verdict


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


def verdict_on(
    references: References, output: Output, findings: Sequence[Finding], corrects: bool, so_far: Counts
) -> Verdict:
    """Also counts the errors that a later suggestion would have mended. `so_far` is of the sentences before."""
    verdict = references.judge(*output, corrects=corrects, so_far=so_far)
    gold, mended, within = verdict.gold, set(verdict.corrected), {}
    for rank in range(1, 5):
        if len(mended) < len(gold.answers) and any(len(finding.suggestions) > rank for finding in findings):
            mended |= gold.judge(*apply_findings(gold.source, findings, rank)).corrected
        within[rank + 1] = len(mended)
    return verdict._replace(counts=verdict.counts._replace(right_in_3=within[3], right_in_5=within[5]))


def strict_counts(references: References, findings: Sequence[Finding], so_far: Counts) -> Counts:
    """Of the findings that reach the threshold for one false alarm in 1,000 words."""
    return references.judge(*apply_findings(references.source, findings), so_far=so_far).counts


def gains(
    references: References, findings: Sequence[Finding], corrects: bool = True, weight: float = 1
) -> Iterator[tuple[float, Counts]]:
    """Best first: each finding's score, and what accepting it adds to the counts.

    Another reference may become the best one, so even the number of gold edits can change.
    """
    ranked = accepted(findings, -math.inf)
    before = references.judge(references.source, corrects=corrects).counts
    for count, finding in enumerate(ranked, 1):
        after = references.judge(*apply_findings(references.source, ranked[:count]), corrects=corrects).counts
        yield finding.score, Counts(*(new - old for new, old in zip(after, before, strict=True))).times(weight)
        before = after


def gold_edits_unmended(references: References) -> int:
    """The gold edits while no finding is accepted, which is where `gains` start from."""
    return references.judge(references.source).counts.gold_edits
