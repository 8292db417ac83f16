"""Asking a corrector what it chose from, once it has answered, to count where errors are lost."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..evaluation.losses import STAGES, is_lost, stages_of
from ..evaluation.marks import Mark
from ..evaluation.references import Verdict
from ..evaluation.schemes import Scheme
from ..exceptions import ModelError
from ..languages.language import Language
from ..model import Candidates, Finding, Model
from ..progress import in_batches
from ..results.record import Losses
from ..text.sentences import Sentence

_BATCH = 256


class Answered(NamedTuple):
    sentence: Sentence
    findings: list[Finding]  # at any score, as they would be written
    verdict: Verdict
    marks: list[Mark]


def count_losses(
    model: Model, answers: Sequence[Answered], threshold: float, language: Language, scheme: Scheme
) -> Losses:
    counts, is_traced = Counter[str](), type(model).trace_candidates is not Model.trace_candidates
    for batch in in_batches(answers, _BATCH, "tracing the errors that were lost"):
        asked = [at for at, answer in enumerate(batch) if any(map(is_lost, answer.marks))]
        traced = dict(zip(asked, _traced(model, [batch[at].sentence for at in asked]), strict=True))
        for at, (sentence, findings, verdict, marks) in enumerate(batch):
            candidates = [
                found if model.verbatim else _as_written(found, sentence.text, language)
                for found in traced.get(at, ())
                if any(is_lost(mark) and found.start <= mark.end and mark.start <= found.end for mark in marks)
            ]
            counts.update(stages_of(verdict, findings, candidates, threshold, scheme))
    return Losses(traced=is_traced, errors={stage: counts[stage] for stage in STAGES})


def added(losses: Sequence[Losses]) -> Losses:
    errors = {stage: sum(part["errors"][stage] for part in losses) for stage in STAGES}
    return Losses(traced=all(part["traced"] for part in losses), errors=errors)


def _traced(model: Model, sentences: list[Sentence]) -> Sequence[Sequence[Candidates]]:
    traced = model.trace_candidates(sentences) if sentences else None
    if traced is None:
        return [[] for _ in sentences]
    if len(traced) != len(sentences) or not all(isinstance(item, Candidates) for found in traced for item in found):
        raise ModelError("trace_candidates must return a list of spellbench.Candidates for each sentence, or None")
    return traced


def _as_written(found: Candidates, text: str, language: Language) -> Candidates:
    typed = text[found.start : found.end]
    proposed, shortlisted = (
        [language.render(word, typed) for word in words] for words in (found.proposed, found.shortlisted)
    )
    return found._replace(proposed=proposed, shortlisted=shortlisted)
