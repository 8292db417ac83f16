"""Asking a model for findings, and deciding which of them count."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..evaluation.counts import Counts
from ..evaluation.schemes import Scheme
from ..evaluation.scoring import Reference
from ..evaluation.threshold import Step, best_threshold
from ..languages.language import Language
from ..model import Example, Finding, Model
from ..progress import progress_bar
from ..text.edits import Edit, apply_edits
from ..text.sentences import Sentence

_BATCH = 256


class ModelError(Exception):
    """A model broke the interface."""


class Output(NamedTuple):
    text: str
    flags: list[tuple[int, int]]  # findings with no suggestion


def predict(model: Model, sentences: Sequence[Sentence], description: str) -> list[list[Finding]]:
    findings: list[list[Finding]] = []
    with progress_bar(description, len(sentences), "sentences") as bar:
        for batch in _batches(sentences):
            answers = list(model.predict(batch))
            if len(answers) != len(batch):
                raise ModelError(f"predict answered {len(batch)} sentences with {len(answers)} lists")
            findings += map(_checked, batch, answers)
            bar.update(len(batch))
    return findings


def _batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    """A batch ends with a document where it can, for models that look beyond the sentence."""
    start = 0
    while start < len(sentences):
        end = min(start + _BATCH, len(sentences))
        document = sentences[end - 1].document
        while document and end < min(start + 8 * _BATCH, len(sentences)) and sentences[end].document == document:
            end += 1
        yield sentences[start:end]
        start = end


def _checked(sentence: Sentence, findings: Sequence[Finding]) -> list[Finding]:
    for finding in findings:
        if not 0 <= finding.start <= finding.end <= len(sentence.text):
            raise ModelError(f"the span {finding.start}-{finding.end} lies outside {sentence.text!r}")
        if not math.isfinite(finding.score):
            raise ModelError(f"the score {finding.score} in {sentence.text!r} is not finite")
        if isinstance(finding.suggestions, str):
            raise ModelError(f"suggestions must be a tuple of strings, not the string {finding.suggestions!r}")
    return list(findings)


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


def apply_findings(text: str, findings: Sequence[Finding], language: Language) -> Output:
    edits = [
        Edit(start, end, language.render(suggestions[0], text[start:end]))
        for start, end, _, suggestions, _ in findings
        if suggestions
    ]
    flags = [(finding.start, finding.end) for finding in findings if not finding.suggestions]
    return Output(apply_edits(text, edits), flags)


def tune_threshold(model: Model, tuning: Sequence[Example], scheme: Scheme, language: Language) -> float:
    """The threshold with the best F1 on the tuning pairs: of correction, or for a detector of detection."""

    def right_and_proposed(counts: Counts) -> tuple[int, int]:
        if model.corrects:
            return counts.correct_edits, counts.proposed_edits
        return counts.detected_edits, counts.flagged_spans

    steps: list[Step] = []
    found = predict(model, [example.sentence for example in tuning], "tuning")
    for example, findings in zip(tuning, found, strict=True):
        text = example.sentence.text
        ranked = accepted(findings, -math.inf)
        reference = Reference(text, example.target, scheme)
        before = (0, 0)
        for count, finding in enumerate(ranked, 1):
            after = right_and_proposed(reference.score(*apply_findings(text, ranked[:count], language)))
            steps.append((finding.score, after[0] - before[0], after[1] - before[1]))
            before = after
    return best_threshold(steps, gold=sum(len(example.edits) for example in tuning))
