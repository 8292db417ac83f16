"""A fitted model on the test pairs: its measurements, and a row for each sentence."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

from ..data.encoded import EncodedText
from ..data.pairs import Pair
from ..evaluation.counts import Counts, figures_of
from ..evaluation.findings import accepted, apply_findings, gains, gold_edits_unmended, strict_counts, verdict_on
from ..evaluation.marks import Mark, breakdowns, by_date, marks_of
from ..evaluation.references import References, Verdict
from ..evaluation.schemes import Scheme
from ..evaluation.scoring import scoring_notes
from ..evaluation.statistics import intervals
from ..evaluation.threshold import precision_recall_curve
from ..languages.language import Language
from ..model import Finding, Model
from ..results.files import format_of_row
from ..results.record import Losses, Measurements, Prediction
from ..storage.journal import clock
from .inputs import Inputs
from .memory import peak_megabytes
from .predicting import as_written, predict
from .tracing import Answered, count_losses


class _Judged(NamedTuple):
    pair: Pair
    references: References
    findings: list[Finding]  # at any score
    kept: list[Finding]  # at the model's threshold
    output: str
    verdict: Verdict
    strict: list[Finding] | None  # at the threshold for one false alarm in 1,000 words
    counts: Counts  # weighted


def measure(
    model: Model, inputs: Inputs, scheme: Scheme, strict_threshold: float | None = None
) -> tuple[Measurements, list[Prediction]]:
    language, pairs, corrects = inputs.train.language, inputs.errors.test, bool(model.corrects)
    started = clock()
    found = _predict(model, pairs, language)
    costs = {"sentences_per_second": len(pairs) / (clock() - started), "peak_memory_mb": peak_megabytes()}
    vocabulary = inputs.train.derive(EncodedText)

    def frequency(typed: str) -> int:
        return min(map(vocabulary.count, language.sentence(typed).forms), default=0)

    judged = list(_judged(model, pairs, found, language, scheme, strict_threshold))
    counts = [sentence.counts for sentence in judged]
    marks = [marks_of(sentence.verdict, sentence.pair.edits, frequency, corrects) for sentence in judged]
    steps = [
        gain
        for sentence in judged
        for gain in gains(sentence.references, sentence.findings, corrects, sentence.pair.weight)
    ]
    gold_edits = sum(gold_edits_unmended(sentence.references) for sentence in judged)
    tasks = ["detection", "correction"] if corrects else ["detection"]
    sources, references = [pair.source for pair in pairs], [pair.references for pair in pairs]
    notes = scoring_notes(sources, references, [sentence.output for sentence in judged], scheme)
    measurements: dict[str, Any] = {
        **figures_of(counts, corrects),
        **costs,
        "threshold": _threshold_of(model) if math.isfinite(_threshold_of(model)) else None,
        "intervals": intervals(counts, Counts.total(counts).measured(corrects)),
        "by": breakdowns(marks, counts, [len(text.split()) for text in sources], corrects),
        "curves": {task: precision_recall_curve(steps, gold_edits, task) for task in tasks},
        "data_notes": [*inputs.errors.notes, *notes],
    }
    if any(pair.written for pair in pairs):
        measurements["by"]["written"] = by_date(counts, [pair.written for pair in pairs], corrects)
    if corrects:
        measurements["losses"] = _losses(model, judged, marks, language, scheme)
    return cast(Measurements, measurements), list(map(_row, judged, marks))


def total_counts(model: Model, pairs: Sequence[Pair], language: Language, scheme: Scheme) -> Counts:
    judged = _judged(model, pairs, _predict(model, pairs, language), language, scheme)
    return Counts.total(sentence.counts for sentence in judged)


def counts_and_losses(
    model: Model, pairs: Sequence[Pair], language: Language, scheme: Scheme
) -> tuple[Counts, Losses | None]:
    judged = list(_judged(model, pairs, _predict(model, pairs, language), language, scheme))
    counts = Counts.total(sentence.counts for sentence in judged)
    if not model.corrects:
        return counts, None
    marks = [marks_of(sentence.verdict, sentence.pair.edits, lambda _: 0, corrects=True) for sentence in judged]
    return counts, _losses(model, judged, marks, language, scheme)


def _losses(
    model: Model, judged: Sequence[_Judged], marks: Sequence[list[Mark]], language: Language, scheme: Scheme
) -> Losses:
    answers = [
        Answered(language.sentence(one.pair.source, one.pair.document), one.findings, one.verdict, of_sentence)
        for one, of_sentence in zip(judged, marks, strict=True)
        if of_sentence
    ]
    return count_losses(model, answers, _threshold_of(model), language, scheme)


def _predict(model: Model, pairs: Sequence[Pair], language: Language) -> list[list[Finding]]:
    return predict(model, [language.sentence(pair.source, pair.document) for pair in pairs], "testing")


def _threshold_of(model: Model) -> float:
    return -math.inf if model.threshold is None else float(model.threshold)


def _judged(
    model: Model,
    pairs: Sequence[Pair],
    found: list[list[Finding]],
    language: Language,
    scheme: Scheme,
    strict_threshold: float | None = None,
) -> Iterator[_Judged]:
    so_far = Counts()
    for pair, findings in zip(pairs, found, strict=True):
        references = References(pair.source, pair.references, scheme)
        findings = as_written(model, language, pair.source, findings)
        kept = sorted(accepted(findings, _threshold_of(model)))
        output = apply_findings(pair.source, kept)
        verdict = verdict_on(references, output, kept, bool(model.corrects), so_far)
        counts, strict = verdict.counts, None
        if strict_threshold is not None:
            strict = sorted(accepted(findings, strict_threshold))
            counts = counts.with_strict(strict_counts(references, strict, so_far))
        so_far = Counts.total([so_far, verdict.counts])
        yield _Judged(pair, references, findings, kept, output.text, verdict, strict, counts.times(pair.weight))


def _row(judged: _Judged, marks: list[Mark]) -> Prediction:
    pair = judged.pair
    row = Prediction(
        format=format_of_row(pair),
        id=pair.id,
        document=pair.document,
        source=pair.source,
        target=pair.target,
        prediction=judged.output,
        findings=[finding._asdict() for finding in judged.kept],
        marks=[mark._asdict() for mark in marks],
    )
    if pair.other_targets:
        row["other_targets"] = list(pair.other_targets)
    if pair.weight != 1:
        row["weight"] = pair.weight
    if judged.strict is not None:
        row["strict_findings"] = [finding._asdict() for finding in judged.strict]
    return row
