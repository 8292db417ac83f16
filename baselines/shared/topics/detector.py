"""What the detectors of Ben Othmane Zribi and Ben Ahmed have in common."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from spellbench.analysis.analyser import Analysis
from spellbench.model import Finding
from spellbench.settings import Settings, setting
from spellbench.text.sentences import Sentence

from ..parts import Assembled, Parts
from .contexts import Context, contexts_of

Boundary = Literal["sentence", "punctuation", "conjunction", "function-word"]  # the keys of `contexts.BOUNDARIES`


class DetectorSettings(Settings):
    unseen: Literal["skip", "judge"] = setting("skip", "what to do with a lemma that the training text lacks")


class ContextSettings(DetectorSettings):
    split_at: Boundary = setting("punctuation", "what ends a context")


class ContextDetector(Assembled):
    """Gives every content word a suspicion, and reports the most suspect word of each sentence."""

    settings: DetectorSettings
    corrects = False

    def assemble(self, parts: Parts) -> None:
        self._analyser, self._text = parts.analyser, parts.lemmas
        self._split_at = self.settings.split_at if isinstance(self.settings, ContextSettings) else "sentence"

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        """One value for each word of the context, higher for the more suspect; NaN for no verdict."""
        raise NotImplementedError

    def contexts(self, analyses: Sequence[Analysis]) -> Iterable[Context]:
        for context in contexts_of(analyses, self._text, self._split_at):
            seen = context.lemmas >= 0
            if self.settings.unseen == "judge" or seen.all():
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


def angles(vectors: np.ndarray) -> np.ndarray:
    """Eq. 4 between all rows, in degrees. A row of zeros is at a right angle to everything."""
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    units = vectors / np.where(lengths > 0, lengths, 1)
    return np.degrees(np.arccos(np.clip(units @ units.T, -1, 1)))


class AngleSettings(ContextSettings):
    scale: Literal["sum", "mean"] = setting("sum", "how a word's angles with the others make its score")


class AngleDetector(ContextDetector):
    """A wrong word points away from the other words of its context."""

    settings: AngleSettings

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        lemmas = context.lemmas
        if len(lemmas) < 2:
            return np.full(1, np.nan)
        distances = without_diagonal(angles(self.vectors(lemmas) * (lemmas >= 0)[:, None]))
        return distances.sum(axis=1) if self.settings.scale == "sum" else distances.mean(axis=1)
