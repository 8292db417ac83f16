"""What the methods of Ben Othmane Zribi and Ben Ahmed have in common."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analysis
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_choice

from ..shared.topics.contexts import BOUNDARIES, Context, contexts_of


class ContextDetector(Model):
    """Gives every content word a suspicion, and reports the most suspect word of each sentence."""

    corrects = False

    def __init__(self, split_at: str = "punctuation", unseen: str = "skip") -> None:
        self._split_at = check_choice("model.split_at", split_at, BOUNDARIES)
        self._skips_unseen = check_choice("model.unseen", unseen, ["skip", "judge"]) == "skip"

    def fit(self, training: Training) -> None:
        self._analyser = training.analyser
        self._text = training.corpus.derive(AnalysedText, analyser=self._analyser)

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        """One value for each word of the context, higher for the more suspect; NaN for no verdict."""
        raise NotImplementedError

    def contexts(self, analyses: Sequence[Analysis]) -> Iterable[Context]:
        for context in contexts_of(analyses, self._text, self._split_at):
            seen = context.lemmas >= 0
            if not self._skips_unseen or seen.all():
                yield context
            elif seen.any():
                yield Context(np.array(context.positions)[seen].tolist(), context.lemmas[seen])

    def rankings(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        """Every word with a verdict, the most suspect first."""
        ranked = []
        for sentence, analyses in zip(sentences, self._analyser.analyse(sentences), strict=True):
            findings = [
                Finding.at(sentence, position, value, kind="semantic")
                for context in self.contexts(analyses)
                for position, value in zip(context.positions, self.suspicion(context, analyses).tolist(), strict=True)
                if not math.isnan(value)
            ]
            ranked.append(sorted(findings, key=lambda finding: -finding.score))
        return ranked

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [ranking[:1] for ranking in self.rankings(sentences)]


def without_diagonal(square: np.ndarray) -> np.ndarray:
    """Row `i` without its column `i`: each word against the other words of its context."""
    size = len(square)
    return square[~np.eye(size, dtype=bool)].reshape(size, size - 1)
