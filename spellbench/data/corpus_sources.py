"""Where corpora come from: the `_target_`s of `conf/corpus/*.yaml`. Each yields documents as it reads."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice
from pathlib import Path

from ..languages.language import Language
from ..problems import InputError, check_choice, existing_path, near_matches
from ..text.files import format_of, package_file, read_json_lines, read_lines, stream_lines
from . import hugging_face
from .conllu import read_conllu
from .corpus import Document

_FORMATS = ("txt", "text", "md", "conllu", "jsonl", "parquet")
# A folder of this many files is taken to hold a document in each.
_MANY_FILES = 10
_PIECE = 1000  # sentences of a document that are held at once


def sotu(language: Language) -> Iterator[Document]:
    """The canonical State of the Union addresses."""
    folder = package_file("sotu", "data")
    rows = csv.DictReader(read_lines(folder / "metadata.csv"))
    names = sorted(row["fileid"] for row in rows if row["is_sotu"] == "True")
    for name in names:
        yield from _document(name, stream_lines(folder / "speeches" / f"{name}.txt"), language)


def files(
    language: Language,
    path: str | Sequence[str],
    encoding: str | None = None,
    documents: str = "auto",
    column: str = "text",
    split: str = "train",
) -> Iterator[Document]:
    check_choice("corpus.documents", documents, ["auto", "blank-line", "file"])
    reader = _Reader(language, encoding, documents, column, split)
    for item in path if isinstance(path, list | tuple) else [path]:
        read = reader.read(existing_path(str(item)))
        if (first := next(read, None)) is None:
            raise InputError(f"{item}: this corpus holds no text")
        yield from chain([first], read)


def hub(
    language: Language, id: str, subset: str | None, revision: str | None, column: str, split: str
) -> Iterator[Document]:
    splits = hugging_face.hub_splits(id, subset, revision)
    return _row_documents(splits[check_choice("corpus.split", split, splits)], id, column, language)


@dataclass(frozen=True)
class _Reader:
    language: Language
    encoding: str | None
    documents: str
    column: str
    split: str

    def read(self, path: Path) -> Iterator[Document]:
        if not path.is_dir():
            yield from self._read_file(path, whole=self.documents == "file")
        elif hugging_face.is_saved_dataset(path):
            splits = hugging_face.saved_splits(path)
            rows = splits.get("") or splits[check_choice("corpus.split", self.split, splits)]
            yield from _row_documents(rows, str(path), self.column, self.language)
        else:
            inside = sorted(file for file in path.rglob("*") if _is_corpus_file(file.relative_to(path)))
            inside = [file for file in inside if file.is_file()]
            if not inside:
                raise InputError(f"{path}: no file in this folder ends in .{', .'.join(_FORMATS)}")
            whole = self.documents == "file" or (self.documents == "auto" and len(inside) >= _MANY_FILES)
            for file in inside:
                yield from self._read_file(file, whole)

    def _read_file(self, path: Path, whole: bool) -> Iterator[Document]:
        kind = format_of(path)
        if kind == "conllu":
            yield from _conllu_documents(path, self.encoding)
        elif kind in ("jsonl", "parquet"):
            is_json = kind == "jsonl"
            rows = read_json_lines(path, self.encoding) if is_json else hugging_face.read_parquet(path)
            yield from _row_documents(rows, str(path), self.column, self.language)
        elif whole:
            yield from _document(path.name, stream_lines(path, self.encoding), self.language)
        else:
            runs = groupby(stream_lines(path, self.encoding), key=lambda line: bool(line.strip()))
            for number, lines in enumerate((run for has_text, run in runs if has_text), 1):
                yield from _document(f"{path.name}#{number}", lines, self.language)


def _is_corpus_file(path: Path) -> bool:
    hidden = any(part.startswith(".") for part in path.parts)
    return not hidden and format_of(path) in _FORMATS and path.stem.upper() not in ("README", "LICENSE")


def _document(name: str, paragraphs: Iterable[str], language: Language) -> Iterator[Document]:
    texts = chain.from_iterable(map(language.split_sentences, paragraphs))
    for number, piece in enumerate(iter(lambda: list(islice(texts, _PIECE)), [])):
        yield Document(name, piece, continues=number > 0)


def _row_documents(rows: hugging_face.Rows, source: str, column: str, language: Language) -> Iterator[Document]:
    for number, row in rows:
        if column not in row:
            hint = near_matches(column, row) or f"; it has {', '.join(row)}"
            raise InputError(f"{source}:{number}: no column '{column}' (set corpus.column){hint}")
        if not isinstance(row[column], str | None):
            raise InputError(f"{source}:{number}: the column '{column}' does not hold text")
        yield from _document(f"{Path(source).name}#{number}", (row[column] or "").splitlines(), language)


def _conllu_documents(path: Path, encoding: str | None) -> Iterator[Document]:
    name, texts, annotations, continues = path.name, list[str](), list[str](), False
    for block in read_conllu(path, encoding):
        if texts and (block.opens_document or len(texts) == _PIECE):
            yield Document(name, texts, annotations, continues)
            texts, annotations, continues = [], [], not block.opens_document
        name = block.opens_document or name
        texts.append(block.text)
        annotations.append(block.rows)
    if texts:
        yield Document(name, texts, annotations, continues)
