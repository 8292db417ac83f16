"""One side of a set, from a file in any format: its sources, its targets, or what a system made of it."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..exceptions import InputError
from ..text.input_files import InputFile
from ..text.lone_columns import lone_column
from ..text.parallel import in_step
from ..text.tables import TABLE_FORMATS, column_names, headed_table
from ..text.tidying import comparable, read_sentence
from . import hugging_face
from .m2 import m2_pairs
from .pairs import Pair

log = logging.getLogger(__name__)
SOURCE_NAMES = (
    *("source", "src", "input", "original", "incorrect", "wrong", "noisy", "corrupted", "erroneous", "misspelled"),
    *("text", "sentence"),
)
TARGET_NAMES = (
    *("target", "tgt", "correction", "corrections", "corrected", "correct", "gold", "reference", "right", "clean"),
    *("output", "targets", "references"),
)
# None of them could be the name of the gold column.
PREDICTION_NAMES = ("prediction", "predictions", "predicted", "pred", "hypothesis", "hyp")
RECORD_FORMATS = ("jsonl", "parquet")


def find_column(names: list[str], chosen: str | None, usual: Iterable[str]) -> int | None:
    """`names` are as `column_names` gives them. "Source text" will do for "source"."""
    wanted = (
        column_names([str(chosen)])
        if chosen
        else [name + more for name in usual for more in ("", " text", " sentence")]
    )
    return next((names.index(name) for name in wanted if name in names), None)


def records_in(file: InputFile) -> hugging_face.Rows:
    return hugging_face.read_parquet(file.path) if file.format == "parquet" else file.json_objects()


class Entry(NamedTuple):
    line: int
    text: str
    source: str | None = None  # if the file has that too


class Column:
    """`usual` are the names that it may have. `setting` is how the user gives another, which is then `chosen`."""

    def __init__(self, file: InputFile, usual: Sequence[str], chosen: str | None = None, setting: str = "") -> None:
        self._file, self._usual, self._chosen, self._setting = file, usual, chosen, setting
        self._named = self._named_entries()
        if chosen and self._named is None and file.format in TABLE_FORMATS:
            raise self._absent(1)

    def entries(self, sources: Sequence[str] = ()) -> list[Entry]:
        """The sources help to tell a spreadsheet's quotes from those of the sentences."""
        path, entries = str(self._file.path), self._named
        if entries is None:
            if (cells := lone_column(self._file, self._usual[0], sources)) is None:
                raise self._absent(1)
            return [Entry(line, read_sentence(text, f"{path}:{line}")) for line, text in cells]
        return [entry._replace(text=read_sentence(entry.text, f"{path}:{entry.line}")) for entry in entries]

    def as_sources(self) -> list[str]:
        """Without the empty lines at the end."""
        sources = [entry.text for entry in self.entries()]
        while sources and not sources[-1].strip():
            sources.pop()
        return sources

    def beside(self, sources: Sequence[str], sources_name: str) -> list[str]:
        """A text for each source."""
        entries = lined_up(self.entries(sources), sources, self._file.path, sources_name)
        if coloured := [entry.line for entry in entries if "\x1b[" in entry.text]:
            log.warning("%s:%d: a terminal's colour codes count as text here", self._file.path, coloured[0])
        return [entry.text for entry in entries]

    def _named_entries(self) -> list[Entry] | None:
        """None if the file has no header."""
        file = self._file
        if file.format == "m2":
            return [Entry(int(pair.id), pair.target) for pair in m2_pairs(file.lines, file.path)]
        if file.format in RECORD_FORMATS:
            return list(self._from_records())
        sheet = headed_table(file, lambda names: self._columns(names) is not None, may_be_prose=True)
        if sheet is None:
            return None
        columns = self._columns(sheet.header or []) or []
        return [Entry(line, *cells) for line, cells in sheet.cells(columns, file.path)]

    def _from_records(self) -> Iterator[Entry]:
        for line, record in records_in(self._file):
            values = list(record.values())
            cells = [values[column] for column in self._columns(column_names(list(record)), ["source"]) or []]
            if not cells or not isinstance(cells[0], str):
                raise self._absent(line)
            yield Entry(line, cells[0], *(source for source in cells[1:] if isinstance(source, str)))

    def _columns(self, names: list[str], source_names: Sequence[str] = SOURCE_NAMES) -> list[int] | None:
        """This one, and then that of the sources if there is one."""
        if (column := find_column(names, self._chosen, self._usual)) is None:
            return None
        source = find_column(names, None, source_names)
        return [column] if source is None or source == column else [column, source]

    def _absent(self, line: int) -> InputError:
        advice = f"; {self._setting} names another" if self._setting else ""
        return InputError(f"{self._file.path}:{line}: no column '{self._chosen or self._usual[0]}' with text{advice}")


def lined_up(entries: Sequence[Entry], sources: Sequence[str], path: Path, sources_name: str) -> list[Entry]:
    """An entry for each source. Either side may have lost the empty lines between its documents."""
    if len(entries) != len(sources):
        filled = [entry for entry in entries if entry.text.strip() or (entry.source or "").strip()]
        if len(filled) == sum(bool(source.strip()) for source in sources):
            remaining = iter(filled)
            entries = [next(remaining) if source.strip() else Entry(0, "") for source in sources]
    for (line, _, stated), source in zip(entries, sources, strict=False):
        if stated is not None and stated != source and _unspaced(stated) != _unspaced(source):
            raise InputError(f"{path}:{line}: this source is not the test sentence {source!r:.80}")
    in_step(sources, [entry.text for entry in entries], str(path), sources_name)
    return list(entries[: len(sources)])


def _unspaced(text: str) -> str:
    return "".join(comparable(text).split())


def references_beside(pairs: Sequence[Pair], sources: Sequence[str], path: Path, name: str) -> list[Sequence[str]]:
    """Those of a file of pairs. Its own sources must be in step with these, but may be tokenised otherwise."""
    entries = [Entry(number, pair.source) for number, pair in enumerate(pairs, 1)]
    numbers = (entry.line for entry in lined_up(entries, sources, path, name))
    return [pairs[number - 1].references if number else [""] for number in numbers]


def parallel_lines(paths: Sequence[Path], encoding: str | None = None) -> list[list[str]]:
    """The first file holds the sources, and the others targets. A line that is empty in all of them is no sentence."""
    first, *others = (InputFile(path, encoding) for path in paths)
    sources = Column(first, SOURCE_NAMES).as_sources()
    versions = [Column(file, TARGET_NAMES).beside(sources, str(first.path)) for file in others]
    rows = [row for row in zip(sources, *versions, strict=True) if "".join(row).strip()]
    if not rows:
        raise InputError(f"{first.path}: no sentences in this file")
    return [list(lines) for lines in zip(*rows, strict=True)]
