"""`predictions`: a file with what some system made of each test sentence."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from spellbench.data.essays import cut_alike
from spellbench.data.pair_formats import SOURCE_NAMES, find_column
from spellbench.exceptions import InputError
from spellbench.model import Finding, Training
from spellbench.text.files import format_of, read_json_lines
from spellbench.text.parallel import in_step, read_sentences
from spellbench.text.sentences import Sentence
from spellbench.text.tables import TABLE_FORMATS, column_names, read_table
from spellbench.text.tidying import comparable, read_sentence
from spellbench.validation import existing_path

from .rewriting import Rewriter, changes

_NAMES = ("prediction", "predicted", "pred", "hypothesis", "hyp")  # none that could be the gold column's
_Row = tuple[int, str | None, str]  # the line, its source if the file has that too, and the prediction


class Predictions(Rewriter):
    batch_size = None  # only the whole set shows that no line is lost or extra

    def __init__(
        self, path: str, column: str | None = None, encoding: str | None = None, pretrained: bool = True
    ) -> None:
        self._path, self._column, self._pretrained = existing_path(path), column, pretrained
        if format_of(self._path) in ("jsonl", *TABLE_FORMATS):
            rows = self._json_rows(encoding) if format_of(self._path) == "jsonl" else self._table_rows(encoding)
            self._rows = [(at, source, read_sentence(text, f"{path}:{at}")) for at, source, text in rows]
        else:
            self._rows = [(at, None, text) for at, text in enumerate(read_sentences(self._path, encoding), 1)]

    def _no_column(self, line: int) -> InputError:
        return InputError(f"{self._path}:{line}: no text under '{self._column or _NAMES[0]}'; set model.column")

    def _json_rows(self, encoding: str | None) -> list[_Row]:
        rows = []
        for number, row in read_json_lines(self._path, encoding):
            column = find_column(column_names(list(row)), self._column, _NAMES)
            if column is None or not isinstance(text := list(row.values())[column], str):
                raise self._no_column(number)
            rows.append((number, str(row["source"]) if "source" in row else None, text))
        return rows

    def _table_rows(self, encoding: str | None) -> list[_Row]:
        sheet = read_table(self._path, encoding, lambda names: find_column(names, self._column, _NAMES) is not None)
        column = find_column(sheet.header or [], self._column, _NAMES)
        if column is None:
            raise self._no_column(1)
        source = find_column(sheet.header or [], None, SOURCE_NAMES)
        columns = [column] if source in (None, column) else [column, source or 0]
        return [
            (number, cells[1] if cells[1:] else None, cells[0]) for number, cells in sheet.cells(columns, self._path)
        ]

    def fit(self, training: Training) -> None:
        if self._pretrained:
            training.uses_weights(self._path)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        """A set of essays is read by sentence, and the file may still have a line for each essay."""
        texts = [sentence.text for sentence in sentences]
        essays = [[s.text for s in run] for _, run in groupby(sentences, key=lambda sentence: sentence.document)]
        lines = sum(bool(text.strip()) for *_, text in self._rows)
        if lines == len(essays) < len(texts) and all(sentence.document for sentence in sentences):
            answers = self.rewrite([" ".join(essay) for essay in essays])
            outputs = [
                text for essay, answer in zip(essays, answers, strict=True) for text in _by_sentence(essay, answer)
            ]
            return [list(changes(*pair)) for pair in zip(texts, outputs, strict=True)]
        return super().predict(sentences)

    def rewrite(self, texts: list[str]) -> list[str]:
        for (number, source, _), text in zip(self._rows, texts, strict=False):
            if source is not None and comparable(source).split() != comparable(text).split():
                raise InputError(f"{self._path}:{number}: this source is not the test sentence {text!r:.80}")
        lines = [text for *_, text in self._rows]
        filled = list(filter(str.strip, lines))  # the set has lost the empty lines between its documents
        return in_step(texts, filled if len(filled) == len(texts) else lines, str(self._path), "the test set")


def _by_sentence(essay: list[str], answer: str) -> list[str]:
    ends = [end - 1 for end in accumulate(len(text) + 1 for text in essay[:-1])]
    return cut_alike(" ".join(essay), ends, answer)
