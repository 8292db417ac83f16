"""`predictions`: a file with what some system made of each test sentence."""

from collections.abc import Sequence
from itertools import accumulate, groupby
from pathlib import Path

from spellbench.data.columns import PREDICTION_NAMES, Column
from spellbench.data.essays import cut_alike
from spellbench.model import Finding, Training
from spellbench.settings import REQUIRED, File, Text, setting
from spellbench.text.input_files import InputFile
from spellbench.text.sentences import Sentence

from .rewriting import OutsideSystem, Rewriter, changes


class PredictionsSettings(OutsideSystem):
    path: File = setting(REQUIRED, 'a sentence on each line; or JSONL or a table with a column "prediction"')
    column: Text | None = setting(None, "the column with the sentences, if it has another name")
    encoding: Text | None = setting(None, "of the file, if it is not Unicode")


class Predictions(Rewriter):
    settings: PredictionsSettings
    batch_size = None  # only the whole set shows that no line is lost or extra

    def set_up(self) -> None:
        file = InputFile(Path(self.settings.path), self.settings.encoding)
        self._column = Column(file, PREDICTION_NAMES, self.settings.column, "model.column")
        self.reads_corpus = not self.settings.pretrained

    def fit(self, training: Training) -> None:
        if self.settings.pretrained:
            training.uses_weights(Path(self.settings.path))

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        """A set of essays is read by sentence, and the file may still have a line for each essay."""
        texts = [sentence.text for sentence in sentences]
        essays = [[s.text for s in run] for _, run in groupby(sentences, key=lambda sentence: sentence.document)]
        has_essays = len(essays) < len(texts) and all(sentence.document for sentence in sentences)
        if has_essays and sum(bool(entry.text.strip()) for entry in self._column.entries()) == len(essays):
            answers = self.rewrite([" ".join(essay) for essay in essays])
            outputs = [
                text for essay, answer in zip(essays, answers, strict=True) for text in _by_sentence(essay, answer)
            ]
            return [list(changes(*pair)) for pair in zip(texts, outputs, strict=True)]
        return super().predict(sentences)

    def rewrite(self, texts: list[str]) -> list[str]:
        return self._column.beside(texts, "the test set")


def _by_sentence(essay: list[str], answer: str) -> list[str]:
    ends = [end - 1 for end in accumulate(len(text) + 1 for text in essay[:-1])]
    return cut_alike(" ".join(essay), ends, answer)
