"""At which stage a corrector lost each error that it did not mend."""

from collections.abc import Iterable, Sequence

from ..model import Candidates, Finding
from .findings import accepted, apply_findings
from .marks import FALSE_ALARM, HIT, Mark
from .references import GoldEdits, Site, Verdict
from .schemes import Scheme

STAGES = NO_CANDIDATE, CUT, OUTSCORED, UNDER_THRESHOLD, MENDED = (
    "no candidate",
    "cut from the shortlist",
    "outscored",
    "under the threshold",
    "mended",
)


def is_lost(mark: Mark) -> bool:
    return mark.outcome not in (HIT, FALSE_ALARM)


def stages_of(
    verdict: Verdict, findings: Sequence[Finding], candidates: Sequence[Candidates], threshold: float, scheme: Scheme
) -> list[str]:
    """One for each gold edit of a sentence. `findings` are those at any score, as they would be written."""
    gold, source = verdict.gold, verdict.gold.source
    mended_lower = _mended_under(threshold, gold, findings) if gold.answers.keys() - verdict.corrected else set()
    scored = [(f.start, f.end, f.suggestions) for f in findings] + [(c.start, c.end, c.shortlisted) for c in candidates]

    def mends(site: Site, start: int, end: int, replacements: Iterable[str]) -> bool:
        error_start, error_end = gold.span_of(site)
        if end < error_start or error_end < start:
            return False
        first, last = min(start, error_start), max(end, error_end)
        gap = " " if error_start == error_end else ""
        meant = f"{gap}{' '.join(gold.answers[site])}{gap}"
        right = scheme.words(source[first:error_start] + meant + source[error_end:last])
        return any(scheme.words(source[first:start] + text + source[end:last]) == right for text in replacements)

    def stage(site: Site) -> str:
        if site in verdict.corrected:
            return MENDED
        if site in mended_lower:
            return UNDER_THRESHOLD
        if any(mends(site, *place) for place in scored):
            return OUTSCORED
        return CUT if any(mends(site, c.start, c.end, c.proposed) for c in candidates) else NO_CANDIDATE

    return list(map(stage, sorted(gold.answers)))


def _mended_under(threshold: float, gold: GoldEdits, findings: Sequence[Finding]) -> set[Site]:
    """By any lower threshold, whatever else that lets in. The scorer decides, as it does for the curve."""
    lower = {finding.score for finding in findings if finding.score < threshold}
    outputs = (apply_findings(gold.source, accepted(findings, score)) for score in lower)
    return {site for output in outputs for site in gold.judge(*output).corrected}
