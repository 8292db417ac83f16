"""Asking a model for findings, and checking that they keep to the interface."""

import math
import operator
from collections.abc import Iterator, Sequence

from ..exceptions import ModelError
from ..languages.language import Language
from ..model import Finding, Model
from ..progress import progress_bar
from ..text.sentences import Sentence
from ..validation import one_answer_each

_LONGEST_DOCUMENT = 2048  # sentences that a batch may grow to, to reach a document's end


def predict(model: Model, sentences: Sequence[Sentence], description: str) -> list[list[Finding]]:
    findings: list[list[Finding]] = []
    with progress_bar(description, len(sentences), "sentences") as bar:
        for batch in _batches(sentences, model.batch_size or len(sentences), model.reads_documents):
            findings += checked_answers(model, batch)
            bar.update(len(batch))
    return findings


def _batches(sentences: Sequence[Sentence], size: int, reads_documents: bool) -> Iterator[Sequence[Sentence]]:
    """A batch ends with a document where it can, for models that look beyond the sentence."""
    start = 0
    while start < len(sentences):
        end = min(start + size, len(sentences))
        document = sentences[end - 1].document if reads_documents else None
        while document and end < min(start + _LONGEST_DOCUMENT, len(sentences)) and sentences[end].document == document:
            end += 1
        yield sentences[start:end]
        start = end


def checked_answers(model: Model, batch: Sequence[Sentence]) -> list[list[Finding]]:
    answers = one_answer_each(model.predict(batch), len(batch), "predict", "findings", "sentence")
    return list(map(_checked, batch, answers))


def _checked(sentence: Sentence, findings: Sequence[Finding]) -> list[Finding]:
    """With plain Python numbers, whatever the model computed in."""
    if isinstance(findings, Finding | str) or not hasattr(findings, "__iter__"):
        raise ModelError(f"each sentence needs a list of findings, not {type(findings).__name__}")
    plain = []
    for finding in findings:
        if not isinstance(finding, Finding):
            raise ModelError(f"{finding!r:.60} is not a spellbench.Finding")
        try:
            start, end, score = operator.index(finding.start), operator.index(finding.end), float(finding.score)
            suggestions = tuple(finding.suggestions)
        except (TypeError, ValueError) as error:
            raise ModelError(f"{finding!r:.80} needs whole offsets, a number and a tuple of strings") from error
        if not 0 <= start <= end <= len(sentence.text):
            raise ModelError(f"the span {start}-{end} lies outside {sentence.text!r:.200}")
        if not math.isfinite(score):
            raise ModelError(f"the score {score} in {sentence.text!r:.200} is not finite")
        if isinstance(finding.suggestions, str) or not all(isinstance(word, str) for word in suggestions):
            raise ModelError(f"suggestions must be a tuple of strings, not {finding.suggestions!r:.60}")
        plain.append(Finding(start, end, score, suggestions, str(finding.kind)))
    return plain


def as_written(model: Model, language: Language, text: str, findings: Sequence[Finding]) -> list[Finding]:
    """With the suggestions in the case and script of what they replace."""
    if model.verbatim:
        return list(findings)
    return [
        found._replace(suggestions=tuple(language.render(w, text[found.start : found.end]) for w in found.suggestions))
        for found in findings
    ]
