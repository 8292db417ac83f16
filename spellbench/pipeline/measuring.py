"""A fitted model on the test pairs: its measurements, and a row for each sentence."""

import math
import time
from itertools import chain

from ..data.encoded import EncodedText
from ..evaluation.counts import Counts, metric_names
from ..evaluation.findings import accepted, apply_findings, gains, verdict_on
from ..evaluation.marks import breakdowns, marks_of
from ..evaluation.schemes import Scheme
from ..evaluation.scoring import Reference
from ..evaluation.statistics import intervals
from ..evaluation.threshold import Gain, precision_recall_curve
from ..model import Model
from ..results.files import PREDICTIONS_FORMAT
from ..results.record import Record
from .inputs import Inputs
from .memory import peak_megabytes
from .predicting import as_written, predict


def measure(model: Model, inputs: Inputs, scheme: Scheme) -> tuple[Record, list[Record]]:
    language, pairs, corrects = inputs.train.language, inputs.errors.test, bool(model.corrects)
    threshold = -math.inf if model.threshold is None else float(model.threshold)
    started = time.perf_counter()
    found = predict(model, [language.sentence(pair.source, pair.document) for pair in pairs], "testing")
    costs = {"sentences_per_second": len(pairs) / (time.perf_counter() - started), "peak_memory_mb": peak_megabytes()}
    vocabulary = inputs.train.derive(EncodedText)

    def frequency(typed: str) -> int:
        return min(map(vocabulary.count, language.sentence(typed).forms), default=0)

    counts, marks, rows = [], [], []
    steps: list[Gain] = []
    for pair, findings in zip(pairs, found, strict=True):
        reference = Reference(pair.source, pair.target, scheme)
        findings = as_written(model, language, pair.source, findings)
        kept = sorted(accepted(findings, threshold))
        output = apply_findings(pair.source, kept)
        verdict = verdict_on(reference, output, kept, corrects)
        counts.append(verdict.counts)
        marks.append(marks_of(reference, verdict, pair.edits, frequency, corrects))
        steps += gains(reference, findings)
        rows.append(
            {
                "format": PREDICTIONS_FORMAT,
                "id": pair.id,
                "document": pair.document,
                "source": pair.source,
                "target": pair.target,
                "prediction": output.text,
                "findings": [finding._asdict() for finding in kept],
                "marks": [mark._asdict() for mark in marks[-1]],
            }
        )
    total, tasks = Counts.total(counts), ["detection", "correction"] if corrects else ["detection"]
    lengths = [len(pair.source.split()) for pair in pairs]
    return {
        **total.metrics(corrects),
        **costs,
        "threshold": threshold if math.isfinite(threshold) else None,
        "intervals": intervals(counts, metric_names(corrects)),
        "by": breakdowns(list(chain.from_iterable(marks)), counts, lengths, corrects),
        "curves": {task: precision_recall_curve(steps, total.gold_edits, task) for task in tasks},
    }, rows
