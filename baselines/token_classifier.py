"""`token-classifier`: any transformers checkpoint that labels words as right or wrong, as a detector."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Training
from spellbench.settings import Text, between, setting, with_default
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Token, tokenise
from spellbench.validation import check_choice

from .neural.loading.copies import copy_of
from .neural.loading.for_run import sample_of
from .neural.settings import Pretrained
from .shared.forecast import forecast
from .shared.parts import Assembled, Parts

_CLEAN_NAMES = {"o", "c", "correct", "ok", "keep", "$keep"}
_PLACE_IN_SPAN = re.compile(r"^[BIESLU]-")
_LEAST_SCORE = -7.0  # one chance in 1,000. Findings cost the runner time, so below it a sentence gives only its best.


class ClassifierSettings(Pretrained):
    clean_label: Text | None = setting(None, "of a right word; null is O or the like, or else the commonest label")
    add_prefix_space: bool | None = setting(None, "whether a space goes before each word; null does as run_ner.py")
    window: Annotated[int, between(8)] = with_default(Pretrained, "window", 512)

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return {"checkpoint": copy_of(self, folder / "checkpoint", "classifier")}


class TokenClassifier(Assembled):
    """A word's score is the log-odds of all other labels against the clean one."""

    settings: ClassifierSettings
    corrects = False
    reads_corpus = False
    reads_documents = False

    def assemble(self, parts: Parts) -> None:
        from .neural.loading.checkpoints import load
        from .neural.scoring.word_labelling import WordLabeller

        loaded, training = (
            load(self.settings, "classifier", prefix_space=self.settings.add_prefix_space),
            parts.training,
        )
        training.uses_weights(self.settings.checkpoint, loaded.revision)
        training.uses_device(loaded.device)
        self._language = training.language
        self._labeller = WordLabeller(loaded, self.settings)
        self._clean = parts.value("clean-label", self._find_clean_label)
        self._kinds = [_PLACE_IN_SPAN.sub("", label) for label in self._labeller.labels]
        del self._kinds[self._clean]
        forecast(self.predict, training, 1)

    def _find_clean_label(self, training: Training) -> int:
        labels = self._labeller.labels
        if self.settings.clean_label is not None:
            return labels.index(check_choice("model.clean_label", self.settings.clean_label, labels))
        if len(named := [at for at, label in enumerate(labels) if label.lower() in _CLEAN_NAMES]) == 1:
            return named[0]
        # LABEL_0 may be either: a script that sorts its labels puts O last. But most words of any text are right.
        read = self._labeller.logits([self._words(tokenise(text)) for text in sample_of(training)])
        given = [logits.argmax() for of_sentence in read for logits in of_sentence.values()]
        if not given:
            raise InputError(f"{self.settings.checkpoint}: set model.clean_label to one of {', '.join(labels)}")
        clean = int(np.bincount(given).argmax())
        training.notes.append(f"{labels[clean]} is taken for a right word, as most words get it (model.clean_label)")
        return clean

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        # These are the tokens that `generate` exports, which in some languages are finer than a sentence's own.
        tokens = [tokenise(sentence.text) for sentence in sentences]
        read = self._labeller.logits(list(map(self._words, tokens)))
        return list(map(self._findings, tokens, read))

    def _words(self, tokens: list[Token]) -> list[str]:
        """Without marks such as stress, which would make a right word look misspelled."""
        return [self._language.unmarked(token.text) for token in tokens]

    def _findings(self, tokens: list[Token], read: dict[int, np.ndarray]) -> list[Finding]:
        """Each word has its own: the scorer counts the flags inside one error once."""
        findings = []
        for at, logits in read.items():
            of_errors = np.delete(logits, self._clean)
            score = float(np.logaddexp.reduce(of_errors) - logits[self._clean])
            findings.append(Finding(tokens[at].start, tokens[at].end, score, (), self._kinds[of_errors.argmax()]))
        least = min(_LEAST_SCORE, max((finding.score for finding in findings), default=0))
        return [finding for finding in findings if finding.score >= least]

    def why_unavailable(self) -> str | None:
        from .neural.loading.hub import why_unavailable

        return why_unavailable(self.settings)
