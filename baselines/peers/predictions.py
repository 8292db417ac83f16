"""`predictions`: a file with what some system made of each test sentence."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from spellbench.data.columns import PREDICTION_NAMES, Column
from spellbench.data.essays import cut_alike
from spellbench.model import Finding, Training
from spellbench.text.input_files import InputFile
from spellbench.text.sentences import Sentence
from spellbench.validation import existing_path

from .rewriting import Rewriter, changes


class Predictions(Rewriter):
    batch_size = None  # only the whole set shows that no line is lost or extra

    def __init__(
        self, path: str, column: str | None = None, encoding: str | None = None, pretrained: bool = True
    ) -> None:
        self._path, self._pretrained = existing_path(path), pretrained
        self._column = Column(InputFile(self._path, encoding), PREDICTION_NAMES, column, "model.column")

    def fit(self, training: Training) -> None:
        if self._pretrained:
            training.uses_weights(self._path)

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
