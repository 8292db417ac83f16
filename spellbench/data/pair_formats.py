"""The file formats of error sets."""

import csv
import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..problems import InputError
from ..text.edits import Edit, apply_edits
from ..text.files import format_of, parallel_lines, read_json_lines, read_lines, read_text
from . import hugging_face
from .pairs import Pair

log = logging.getLogger(__name__)
_SOURCE_NAMES = ("source", "src", "input", "original", "incorrect", "noisy", "text", "sentence")
_TARGET_NAMES = ("target", "tgt", "correction", "corrected", "correct", "gold", "reference", "output")
_HOLBROOK_ERROR = re.compile(r"<ERR targ=([^<>]*)>\s*([^<>]*?)\s*</ERR>")


@dataclass(frozen=True)
class PairReader:
    encoding: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    annotator: int = 0

    def read(self, path: Path) -> list[Pair]:
        readers: dict[str, Callable[[Path], Iterable[Pair]]] = {
            "tsv": self._table,
            "txt": self._table,
            "csv": self._table,
            "jsonl": lambda file: self.from_rows(read_json_lines(file, self.encoding), str(file)),
            "parquet": lambda file: self.from_rows(hugging_face.read_parquet(file), str(file)),
            "m2": self._m2,
            "dat": self._holbrook,
        }
        if format_of(path) not in readers:
            raise InputError(f"{path}: a file of pairs must end in .{', .'.join(readers)}")
        return _not_empty(list(readers[format_of(path)](path)), path)

    def parallel(self, source: Path, target: Path) -> list[Pair]:
        lines = zip(*parallel_lines([source, target], self.encoding), strict=True)
        pairs = [Pair(str(number), "", *line) for number, line in enumerate(lines, 1) if "".join(line).strip()]
        return _not_empty(pairs, source)

    def from_rows(self, rows: hugging_face.Rows, name: str) -> Iterator[Pair]:
        for number, row in rows:
            columns = self._columns(list(row))
            if columns is None:
                raise InputError(f"{name}:{number}: {self._no_columns(row)}")
            source, target = (row[list(row)[column]] for column in columns)
            if not (isinstance(source, str) and isinstance(target, str)):
                raise InputError(f"{name}:{number}: the source and the target must both be text")
            edits = _checked_edits(row.get("edits") or [], source, target, f"{name}:{number}")
            yield Pair(str(row.get("id", number)), str(row.get("document") or ""), source, target, edits)

    def _columns(self, header: list[str]) -> tuple[int, int] | None:
        names = [name.strip().lower() for name in header]

        def find(chosen: str | None, usual: tuple[str, ...]) -> int | None:
            wanted = (str(chosen).lower(),) if chosen else usual
            return next((names.index(name) for name in wanted if name in names), None)

        source, target = find(self.source_column, _SOURCE_NAMES), find(self.target_column, _TARGET_NAMES)
        return None if source is None or target is None else (source, target)

    def _no_columns(self, header: Iterable[str]) -> str:
        return (
            f"no columns '{self.source_column or 'source'}' and '{self.target_column or 'target'}' among "
            f"{', '.join(header)[:80]}; name them with dataset.source_column and dataset.target_column"
        )

    def _table(self, path: Path) -> Iterator[Pair]:
        rows = [(number, row) for number, row in self._cells(path) if "".join(row).strip()]
        if not rows:
            return
        first_number, first = rows[0]
        columns = self._columns(first)
        if columns is not None:
            rows = rows[1:]
        elif len(first) == 2 and not (self.source_column or self.target_column):
            columns = (0, 1)
            log.warning("%s: no header that we know; reading line %d as a pair", path, first_number)
        else:
            raise InputError(f"{path}:{first_number}: {self._no_columns(first)}")
        for number, row in rows:
            if len(row) != len(first):
                raise InputError(f"{path}:{number}: expected {len(first)} fields, found {len(row)}")
            yield Pair(str(number), "", row[columns[0]], row[columns[1]])

    def _cells(self, path: Path) -> Iterator[tuple[int, list[str]]]:
        if format_of(path) != "csv":  # tab-separated text is not quoted: a quote is part of the sentence
            yield from enumerate((line.split("\t") for line in read_lines(path, self.encoding)), 1)
            return
        text = read_text(path, self.encoding)
        delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
        try:
            yield from ((reader.line_num, row) for row in reader)
        except csv.Error as error:
            raise InputError(f"{path}:{reader.line_num}: not CSV ({error})") from error

    def _m2(self, path: Path) -> Iterator[Pair]:
        sentences: list[tuple[int, list[str], list[tuple[int, int, str]]]] = []
        annotators = set()
        for number, line in enumerate(read_lines(path, self.encoding), 1):
            if line.startswith("S ") or line == "S":
                sentences.append((number, line.split()[1:], []))
            elif line.strip():
                try:
                    span, kind, correction, *_, annotator = line.removeprefix("A ").split("|||")
                    start, end = map(int, span.split())
                    annotators.add(int(annotator))
                    if int(annotator) == self.annotator and kind not in ("noop", "UNK", "Um") and start >= 0:
                        first = correction.split("||")[0]
                        sentences[-1][2].append((start, end, "" if first == "-NONE-" else first))
                except (ValueError, IndexError) as error:
                    raise InputError(f"{path}:{number}: not an M2 sentence or edit") from error
        if annotators and self.annotator not in annotators:
            raise InputError(f"{path}: no annotator {self.annotator}; it has {sorted(annotators)}")
        for number, words, edits in sentences:
            corrected, done = [], 0
            for start, end, correction in sorted(edits, key=lambda edit: edit[:2]):
                if not done <= start <= end <= len(words):
                    raise InputError(f"{path}:{number}: the edit {start} {end} overlaps another or lies outside")
                corrected += [*words[done:start], *correction.split()]
                done = end
            yield Pair(str(number), "", " ".join(words), " ".join(corrected + words[done:]))

    def _holbrook(self, path: Path) -> Iterator[Pair]:
        for number, line in enumerate(read_lines(path, self.encoding), 1):
            source = _HOLBROOK_ERROR.sub(r"\2", line).strip()
            # "?" marks a word that the tagger of the corpus could not make out.
            target = _HOLBROOK_ERROR.sub(lambda tag: tag[2] if tag[1] == "?" else tag[1], line).strip()
            if "<ERR" in source or "</ERR" in source:
                raise InputError(f"{path}:{number}: an error tag is not of the form <ERR targ=...> ... </ERR>")
            if source:
                yield Pair(str(number), "", source, target)


def _not_empty(pairs: list[Pair], path: Path) -> list[Pair]:
    if not pairs:
        raise InputError(f"{path}: no sentence pairs in this file")
    return pairs


def _checked_edits(rows: Any, source: str, target: str, place: str) -> tuple[Edit, ...]:
    try:
        edits = tuple(Edit(row["start"], row["end"], row["replacement"], row.get("type", "")) for row in rows)
        if not edits or apply_edits(source, edits) == target:
            return edits
    except (KeyError, TypeError, ValueError):
        pass
    raise InputError(f"{place}: the edits do not turn the source into the target")
